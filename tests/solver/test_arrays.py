import random
import re
from concurrent.futures import ThreadPoolExecutor

import msgspec
import numpy as np
import pytest

from pickroute.schemas import Layout
from pickroute.solver import prepare, route_arrays
from support.cases import TWO_AISLES, block, random_layout, random_picks, request, solved
from support.floors import random_free_form
from support.oracle import Oracle


def floor_of(layout):
    return prepare(msgspec.convert(layout, Layout))


def random_case(rng):
    if rng.random() < 0.25:
        layout = random_free_form(rng)
        names = [each["name"] for each in layout["passages"]]
        return layout, names, [[{"id": "1", "aisle": rng.choice(names), "y": rng.randint(0, 7)}] for _ in range(2)]
    layout = random_layout(rng, blocks=rng.choice([1, 1, 3]))
    rng.shuffle(layout["aisles"])
    for aisle in layout["aisles"][1:] if rng.random() < 0.4 else []:
        aisle["one_way"] = rng.choice([None, "to_back", "to_front"])
    return (
        layout,
        [each["name"] for each in layout["aisles"]],
        [random_picks(rng, layout, 5), [], random_picks(rng, layout, 5)],
    )


def test_arrays_give_the_shortest_walks_on_every_kind_of_floor():
    rng = random.Random(1)
    for _ in range(120):
        layout, names, lists = random_case(rng)
        picks = [pick for each in lists for pick in each]
        arrays = [names.index(p["aisle"]) for p in picks], [p["y"] for p in picks], np.cumsum([0, *map(len, lists)])
        result = solved(request(layout=layout, pick_lists=[{"id": str(k), "picks": x} for k, x in enumerate(lists)]))
        if result["status"] != "ok":
            with pytest.raises(ValueError, match="way"):
                route_arrays(floor_of(layout), *arrays)
            continue
        routes, bare = (route_arrays(floor_of(layout), *arrays, sequences=each) for each in (True, False))
        assert routes.optimal.all() and bare.order is None and (bare.distance == routes.distance).all()
        for own, order, distance in zip(lists, np.split(routes.order, arrays[2][1:-1]), routes.distance, strict=True):
            oracle = Oracle(layout, {"picks": own})
            assert distance == pytest.approx(oracle.optimum())
            assert distance == pytest.approx(oracle.walked([picks[each]["id"] for each in order]))


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"aisle": [0, 2]}, "aisle[1]"),
        ({"aisle": [-1, 0]}, "aisle[0]"),
        ({"aisle": np.array([0, 2**63], np.uint64)}, "aisle[1]"),
        ({"aisle": [0.5, 1.0]}, "`aisle`"),
        ({"aisle": [0]}, "`aisle`"),
        ({"y": [1, np.nan]}, "y[1]"),
        ({"y": [1e6, 1]}, "y[0]"),
        ({"y": [[1, 2]]}, "`y`"),
        ({"y": ["1", "2"]}, "`y`"),
        ({"y": np.ma.array([1, 2], mask=[0, 1])}, "y[1]"),
        ({"first": []}, "`first`"),
        ({"first": [1, 2]}, "first[0]"),
        ({"first": [0, 3]}, "first[1]"),
        ({"first": [0, 5, 2]}, "first[2]"),
        ({"first": [0, -(2**63), 2]}, "first[1]"),
    ],
)
def test_a_bad_element_is_named(changes, place):
    with pytest.raises(ValueError, match="^" + re.escape(place)):
        route_arrays(floor_of(TWO_AISLES), **{"aisle": [0, 1], "y": [1, 2], "first": [0, 2]} | changes)


def test_arrays_of_any_width_or_stride_are_taken_and_left_as_they_were():
    aisle, y = np.array([1, 9, 0, 9], np.uint8)[::2], np.array([2, 1], ">f4")
    aisle.flags.writeable = False
    floor = floor_of(block([3, 0], [0, 10]))
    assert route_arrays(floor, aisle, y, (0, 2)).distance.tolist() == [12]
    assert aisle.tolist() == [1, 0]
    assert route_arrays(floor, [], [], [0]).distance.tolist() == []


@pytest.mark.parametrize(("rows", "way"), [([0, 40], None), ([0, 20, 40], None), ([0, 40], "to_back")])
def test_threads_that_share_a_floor_get_their_own_answers(rows, way):
    layout = block(range(0, 30, 3), rows)
    layout["aisles"][3]["one_way"] = way
    floor, rng = floor_of(layout), np.random.default_rng(0)
    waves = [(rng.integers(0, 10, 20_000), rng.uniform(0, 40, 20_000), np.arange(0, 20_001, 20)) for _ in range(8)]
    with ThreadPoolExecutor(4) as threads:
        together = list(threads.map(lambda wave: route_arrays(floor, *wave).order.tolist(), waves))
    assert together == [route_arrays(floor, *wave).order.tolist() for wave in waves]
