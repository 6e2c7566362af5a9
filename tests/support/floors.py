"""Random lists, closures and free forms, and the check of a route on them against the oracle."""

import math
from itertools import pairwise

from support.cases import check_route, random_picks, random_place, random_point, request, solved
from support.oracle import Oracle


def random_list(rng, layout, most=5):
    pick_list = {"id": "list", "picks": random_picks(rng, layout, most)}
    for end in ("start", "end"):
        if (form := rng.random()) < 0.3:
            pick_list[end] = random_point(rng, layout)
        elif form < 0.55:
            pick_list[end] = dict(zip(("aisle", "y"), random_place(rng, layout), strict=True))
    if "start" in pick_list and rng.random() < 0.15:
        pick_list["end"] = pick_list["start"]
    return pick_list


def random_closures(rng, layout):
    closures, xs = [], sorted(aisle["x"] for aisle in layout["aisles"])
    for _ in range(rng.randint(1, 3)):
        aisle, y = random_place(rng, layout)
        if rng.random() < 0.6 or len(xs) == 1:
            closures.append({"aisle": aisle} | rng.choice([{}, {"between": [y - 0.5, y + rng.choice([0.5, 4])]}]))
        else:
            left, right = rng.choice(list(pairwise(xs)))
            between = [left + rng.choice([0, 0.125]), right]
            closures.append({"cross_aisle": rng.choice(layout["cross_aisles"]), "between": between})
    return closures


def random_free_form(rng):
    """Junctions on a parabola, so that no three are in line and a path's corners tell which passage it took."""
    xs = rng.sample(range(-5, 6), rng.randint(2, 6))
    names, passages, joined = [f"J{x}" for x in xs], [], set()
    for number in range(rng.randint(1, 9)):
        through = rng.sample(names, rng.randint(2, min(3, len(names))))
        if not joined & (legs := set(map(frozenset, pairwise(through)))):
            joined |= legs
            passages.append(
                {
                    "name": f"P{number}",
                    "junctions": through,
                    "length": rng.choice([7, 20]),
                    "one_way": rng.random() < 0.3,
                }
            )
    junctions = [{"name": name, "x": x, "y": x * x} for name, x in zip(names, xs, strict=True)]
    return {"junctions": junctions, "passages": passages, "depot": {"junction": passages[0]["junctions"][0]}}


def random_storeys(rng):
    """Up to three storeys of parallel passages, one above the other and joined by stairs. Any way may be one-way."""
    junctions, passages, one_way = [], [], rng.choice([0, 0.5, 0.9])

    def add_passage(name, through, length, chance):
        through = through[:: rng.choice([1, -1])]
        passages.append({"name": name, "junctions": through, "length": length, "one_way": rng.random() < chance})

    below = []  # Stairs are 13 long, so that no whole position is where two cross in the oracle's drawing.
    for storey in range(rng.choice([1, 1, 2, 3])):
        xs, ys = range(0, 7 * rng.randint(2, 3), 7), range(0, 10 * rng.randint(2, 3), 10)
        here = {(x, y): f"J{storey}-{x}-{y}" for x in xs for y in ys}
        junctions += [{"name": name, "x": x, "y": y, "storey": storey} for (x, y), name in here.items()]
        for x in xs:
            add_passage(f"aisle-{storey}-{x}", [here[x, y] for y in ys], ys[-1], one_way)
        for y in ys:
            add_passage(f"cross-{storey}-{y}", [here[x, y] for x in xs], xs[-1], one_way / 5)
        for number, foot in enumerate(rng.sample(below, rng.randint(1, 2)) if below else []):
            add_passage(f"stairs-{storey}-{number}", [foot, rng.choice([*here.values()])], 13, one_way / 2 * number)
        below = [*here.values()]
    return {"junctions": junctions, "passages": passages, "depot": {"junction": rng.choice(junctions[:4])["name"]}}


def check(layout, pick_list, closed=(), **fields):
    """Returns the route, which must be the shortest through as many picks as any walk can take in."""
    result = solved(request(layout=layout, pick_lists=[pick_list], closed=closed, include_path=True, **fields))
    oracle = Oracle(layout, pick_list, closed)
    if "error" in result:
        assert result["error"]["code"] == "unreachable_end", result
        assert oracle.through([]) == math.inf or oracle.most_picks() == 0
        return None
    (route,) = result["routes"]
    assert {line["code"] for line in result["rejected"]} <= {"unreachable"}
    left_out = [line["id"] for line in result["rejected"]]
    assert not left_out or len(route["sequence"]) == oracle.most_picks()
    assert route["optimal"]
    picks = [pick for pick in pick_list["picks"] if pick["id"] not in left_out]
    check_route(layout, pick_list | {"picks": picks}, route, closed=closed)
    return route
