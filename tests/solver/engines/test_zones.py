"""The frontier program on floors that are not given as parallel aisles; and a layout's own walls, depot and end."""

import math
import random
from itertools import pairwise
from pathlib import Path

import msgspec
import pytest

from pickroute.cli import read_layout
from support.cases import (
    block,
    check_route,
    picks_at,
    random_layout,
    random_picks,
    random_place,
    random_point,
    request,
    solved,
)
from support.floors import check, random_closures, random_free_form


def as_free_form(layout, angle=0, name="", shift=0):
    """The same aisles, turned and moved, with the junctions in no order."""
    aisles, rows, cos, sin = layout["aisles"], layout["cross_aisles"], math.cos(angle), math.sin(angle)
    junctions = [
        {"name": f"{name}{a['name']}/{y}", "x": shift + a["x"] * cos - y * sin, "y": a["x"] * sin + y * cos}
        for a in aisles
        for y in rows
    ]
    random.Random(0).shuffle(junctions)
    passages = [{"name": name + a["name"], "junctions": [f"{name}{a['name']}/{y}" for y in rows]} for a in aisles]
    passages += [{"name": f"{name}{y}", "junctions": [f"{name}{a['name']}/{y}" for a in aisles]} for y in rows]
    return {"junctions": junctions, "passages": passages, "depot": {"junction": f"{name}A1/0"}}


@pytest.mark.slow
def test_any_two_way_free_form_matches_brute_force():
    rng, proven = random.Random(1), 0
    for _ in range(500):
        layout = random_free_form(rng)
        for passage in layout["passages"]:
            passage["one_way"] = False
        places = [
            (each["name"], rng.choice([0, 1.013, 2.017, 5.003, each["length"]]))
            for each in rng.choices(layout["passages"], k=7)
        ]
        pick_list = {"id": "list", "picks": picks_at(*places[2:])}
        for end, (aisle, y) in zip(("start", "end"), places, strict=False):
            pick_list |= {end: {"aisle": aisle, "y": y}} if rng.random() < 0.4 else {}
        closed = [{"aisle": places[0][0], "between": [3, 4]}] * (rng.random() < 0.4)
        if route := check(layout, pick_list, closed, algorithm="frontier"):
            assert route["optimal"]
            proven += 1
    assert proven > 300


@pytest.mark.parametrize(("rows", "angle"), [(2, 0), (3, math.pi / 2), (4, 0.4), (7, 2.0)])
def test_parallel_aisles_given_as_a_free_form_are_proven_and_walk_the_same(rows, angle):
    rng, layout = random.Random(rows), block(range(0, 36, 3), list(range(0, 10 * rows, 10)))
    for _ in range(5):
        picks, closed = (
            picks_at(*(random_place(rng, layout) for _ in range(60))),
            [{"aisle": "A5", "between": [3.1, 3.2]}],
        )
        closed *= rows < 7
        grid, free = (
            solved(request(layout=each, picks=picks, closed=closed)) for each in (layout, as_free_form(layout, angle))
        )
        assert (free["distance"], free["routes"][0]["optimal"]) == (pytest.approx(grid["distance"]), True)


def test_zones_behind_single_doors_are_proven_one_by_one_and_a_wide_one_counts_only_where_it_is_entered():
    rng, hall, wide = (
        random.Random(2),
        block(range(0, 24, 3), list(range(0, 70, 10))),
        block(range(0, 30, 3), list(range(0, 90, 10))),
    )
    parts = [
        as_free_form(each, name=name, shift=100 * i)
        for i, (name, each) in enumerate(zip("PQRW", [hall] * 3 + [wide], strict=True))
    ]
    doors = [{"name": a + b, "junctions": [f"{a}A4/30", f"{b}A1/0"], "length": 9} for a, b in pairwise("PQRW")]
    layout = {key: [each for part in parts for each in part[key]] for key in ("junctions", "passages")}
    layout |= {"passages": layout["passages"] + doors, "depot": {"junction": "PA1/0"}}
    places = {name: [random_place(rng, hall) for _ in range(25)] for name in "PQR"}
    door = {"P": [("A4", 30)], "Q": [("A4", 30)], "R": []}
    alone = sum(solved(request(layout=hall, picks=picks_at(*places[name], *door[name])))["distance"] for name in places)
    picks = [(name + aisle, y) for name, own in places.items() for aisle, y in own]
    (route,) = solved(request(layout=layout, picks=picks_at(*picks)))["routes"]
    assert (route["distance"], route["optimal"]) == (alone + 4 * 9, True)
    assert not solved(request(layout=layout, picks=picks_at(*picks, ("WA5", 5)), work_limit=9))["routes"][0]["optimal"]


@pytest.mark.parametrize("name", ["fishbone", "chevron"])
def test_slanted_floors_are_proven_too_and_no_search_does_better(name):
    layout = msgspec.to_builtins(read_layout(Path(__file__).parents[3] / f"examples/{name}.toml"))
    bins = sorted({(bays["aisles"][0], y) for bays in layout["codes"]["bays"] for y in bays["y"].values()})
    asked = request(layout=layout, picks=picks_at(*random.Random(3).sample(bins, 40)), work_limit=20_000)
    exact, searched = solved(asked), solved(asked | {"algorithm": "network"})
    assert (exact["routes"][0]["optimal"], exact["distance"]) == (True, pytest.approx(searched["distance"]))


def with_own_ends_and_walls(rng):
    layout = random_layout(rng, blocks=rng.randint(1, 2), most_aisles=4)
    inside = [dict(zip(("aisle", "y"), random_place(rng, layout), strict=True)) for _ in range(2)]
    layout["depot"] = rng.choice([layout["depot"], inside[0]])
    ends = rng.choice([{}, {}, {"end": inside[1]}, {"end": random_point(rng, layout)}])
    return layout, ends, random_closures(rng, layout)[: rng.choice([0, 0, 2])]


@pytest.mark.slow
def test_a_layouts_depot_end_and_walls_hold_as_a_lists_and_a_requests_do():
    rng = random.Random(4)
    for _ in range(400):
        layout, ends, walls = with_own_ends_and_walls(rng)
        picks = random_picks(rng, layout, most=5)
        route = check(layout, {"id": "cart", "picks": picks} | ends, walls)
        result = solved(request(layout=layout | ends | {"closed": walls[:1]}, picks=picks, closed=walls[1:]))
        assert result["distance"] == pytest.approx(route["distance"] if route else 0)


@pytest.mark.parametrize("algorithm", ["exhaustive", "search"])
@pytest.mark.slow
def test_they_hold_for_carts_too(monkeypatch, algorithm):
    rng = random.Random(5)
    for _ in range(60):
        layout, ends, walls = with_own_ends_and_walls(rng)
        orders = [
            {"id": str(i), "picks": [{"id": str(i), "aisle": a, "y": y}]}
            for i, (a, y) in enumerate(random_place(rng, layout) for _ in range(5))
        ]
        asked = request(
            layout=layout | ends | {"closed": walls},
            pick_lists=None,
            orders=orders,
            cart={"orders": 2},
            work_limit=9000,
        )
        best = solved(asked)
        with monkeypatch.context() as patch:
            patch.setattr(
                "pickroute.solver.search.exhaustive.search.MOST_ORDERS", 14 if algorithm == "exhaustive" else 1
            )
            result = solved(asked)
        assert result["distance"] == pytest.approx(best["distance"])
        for route in result["routes"]:
            picks = [orders[int(each)]["picks"][0] for each in route["orders"]]
            check_route(layout, {"picks": picks} | ends, route, closed=walls)
