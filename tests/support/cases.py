"""Layouts and requests for tests, as plain dictionaries."""

import json
from itertools import accumulate

import pytest

from pickroute.schemas import decode_request, encode_result
from support.oracle import Oracle

# Small enough to check by hand: A at 12.5 and B at 8.5 walk 3 + 25 + 6 + 17 = 51.
TWO_AISLES = {
    "aisles": [{"name": "A", "x": 0}, {"name": "B", "x": 3}],
    "cross_aisles": [0, 30],
    "depot": {"aisle": "A", "y": 0, "offset": 1.5},
    "locations": {"B-07-2": {"aisle": "B", "y": 8.5}},
}
TWO_PICKS = [{"id": "l1", "aisle": "A", "y": 12.5}, {"id": "l2", "location": "B-07-2"}]


def request(id="wave", layout=TWO_AISLES, picks=TWO_PICKS, **fields):
    return {"id": id, "layout": layout, "pick_lists": [{"id": "cart", "picks": picks}], **fields}


def encoded(*args, **fields):
    return json.dumps(request(*args, **fields)).encode()


def picks_at(*places):
    return [{"id": f"p{i}", "aisle": aisle, "y": y} for i, (aisle, y) in enumerate(places, 1)]


def block(xs, cross_aisles, depot=None):
    aisles = [{"name": f"A{i}", "x": x} for i, x in enumerate(xs, 1)]
    return {
        "aisles": aisles,
        "cross_aisles": cross_aisles,
        "depot": depot or {"aisle": "A1", "y": cross_aisles[0]},
    }


def solved(message):
    """From dictionary to dictionary, through the public functions."""
    from pickroute.solver import solve

    return json.loads(encode_result(solve(decode_request(json.dumps(message).encode()))))


def random_layout(rng, irregular=False, blocks=1, most_aisles=6):
    steps = [rng.choice([0.25, 1, 2.5, 3, 9]) for _ in range(rng.randint(1, most_aisles))]
    depths = [rng.choice([1, 6, 11, 29]) for _ in range(blocks)]
    layout = block(list(accumulate(steps)), list(accumulate(depths, initial=rng.choice([0, 0, 5.5, -4]))))
    for aisle, step in zip(layout["aisles"], [*steps[1:], 0], strict=True) if irregular else []:
        aisle["length"] = rng.choice([2, 3, 6, 15, 29])
        for walk in ("front_to_next", "back_to_next"):
            if step and rng.random() < 0.6:
                aisle[walk] = step + rng.choice([0, 1, 7, 30])
    layout["depot"] = random_point(rng, layout)
    rng.shuffle(layout["aisles"])
    return layout


def levels(layout, aisle):
    cross = layout["cross_aisles"]
    return [*cross[:-1], cross[0] + aisle["length"] if "length" in aisle else cross[-1]]


def random_point(rng, layout):
    """On a cross-aisle: at an aisle, between two, or beside them all."""
    aisles = sorted(layout["aisles"], key=lambda aisle: aisle["x"])
    row, at = rng.randrange(len(layout["cross_aisles"])), rng.randrange(len(aisles))
    aisle, form = aisles[at], rng.random()
    point = {"aisle": aisle["name"], "y": levels(layout, aisle)[row]}
    if form < 0.3 and at + 1 < len(aisles):
        share, following = rng.choice([0.125, 0.5, 0.75]), aisles[at + 1]
        y = point["y"] + share * (levels(layout, following)[row] - point["y"])
        point = {"x": aisle["x"] + share * (following["x"] - aisle["x"]), "y": y}
    elif form < 0.45:
        aisle, beside = rng.choice([(aisles[0], -2), (aisles[-1], 3.5)])
        point = {"x": aisle["x"] + beside, "y": levels(layout, aisle)[row]}
    return point | ({"offset": 1.5} if rng.random() < 0.3 else {})


def random_place(rng, layout):
    aisle = rng.choice(layout["aisles"])
    rows = levels(layout, aisle)
    inside = rows[0] + rng.randint(0, int(2 * (rows[-1] - rows[0]))) / 2
    return aisle["name"], rng.choice(rows) if rng.random() < 0.15 else inside


def random_picks(rng, layout, most=6):
    places = [random_place(rng, layout) for _ in range(rng.randint(0, most))]
    places += rng.choices(places, k=rng.randint(0, 3)) if places else []
    rng.shuffle(places)
    return picks_at(*places)


def check_route(layout, pick_list, route, shortest=True, closed=()):
    """Hold one route to the oracle: its picks, its length, its path and, if asked, its optimality."""
    oracle = Oracle(layout, pick_list, closed)
    context = json.dumps({"layout": layout, "list": pick_list, "route": route, "closed": closed})
    assert sorted(route["sequence"]) == sorted(oracle.spot), context
    distance = pytest.approx(route["distance"], abs=1e-4)
    assert oracle.walked(route["sequence"]) == distance, context
    if "path" in route:
        assert oracle.path_length(route["path"], route["sequence"]) == distance, context
    if shortest:
        assert oracle.optimum() == distance, context
    if route["algorithm"] != "as_listed":
        bins = {pick["id"]: (pick.get("aisle"), oracle.spot[pick["id"]]) for pick in pick_list["picks"]}
        spots = [bins[each] for each in route["sequence"]]
        changes = sum(a != b for a, b in zip(spots, [None, *spots], strict=False))
        assert changes == len(set(spots)), f"one bin's picks are apart: {context}"


def long_search(name, seconds, **fields):
    orders = [{"id": str(i), "picks": picks_at(("AB"[i % 2], i % 30))} for i in range(400)]
    return encoded(name, pick_lists=None, orders=orders, cart={"orders": 9}, time_limit=seconds, **fields)


def with_a_large_result(name):
    """A message of 400 kB whose result has over 1 MiB."""
    return encoded(name, pick_lists=[{"id": "x" * 250, "picks": [{"id": str(i)} for i in range(25_000)]}])
