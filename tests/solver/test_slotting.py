"""Slotting, against a brute force over every way to move so many contents."""

import math
import random
from collections import Counter
from functools import cache
from itertools import permutations
from statistics import fmean

import pytest

from support.busy import busy_at_first
from support.cases import block, solved
from support.walks import FLOOR_KINDS, Judge, random_floor

ONE_AISLE = block([0], [0, 50]) | {"locations": {f"A-{y:02}": {"aisle": "A1", "y": y} for y in range(1, 50)}}


def listed(name, *locations, **fields):
    return {"id": name, "picks": [{"id": str(at), "location": each} for at, each in enumerate(locations)], **fields}


def slotted(moves, bins, layout=ONE_AISLE, **fields):
    bins = [each if isinstance(each, dict) else {"location": each} for each in bins]
    asked = {"id": "history", "layout": layout, "slotting": {"moves": moves, "bins": bins}, "work_limit": 200_000}
    return solved(asked | fields)


def moves_of(result):
    return [(move["step"], move["source"], move["target"]) for move in result["moves"]]


def check_moves(bins, most, moves):
    """Carry the moves out, step by step, as a worker would."""
    by_name, holds = {x["location"]: x for x in bins}, {x["location"] for x in bins if not x.get("empty")}
    assert len({move["source"] for move in moves}) == len(moves) <= most
    assert sorted({move["step"] for move in moves}) == list(range(1, len({move["step"] for move in moves}) + 1))
    for step in dict.fromkeys(move["step"] for move in moves):
        first, *rest = [move for move in moves if move["step"] == step]
        assert len(rest) < 6
        is_a_cycle = first["target"] in holds
        holds.remove(first["source"])
        for move in [*rest, first] if is_a_cycle else [first, *rest]:
            assert by_name[move["source"]].get("kind") == by_name[move["target"]].get("kind")
            assert move["target"] not in holds and (move is first or move["source"] in holds)
            holds = holds - {move["source"]} if move is not first else holds
            holds.add(move["target"])


def tiny_history(rng, kind):
    """Five bins that can all be reached, and three lists with ranks, a pick that follows no bin, and an own end."""
    while True:
        layout, closed, place = random_floor(rng, kind)
        places = {f"B{number}": place() for number in range(5)}
        bins = [{"location": name, "kind": rng.choice("aaab"), "empty": rng.random() < 0.2} for name in places]
        held = [each["location"] for each in bins if not each["empty"]]
        lists = [listed(str(number), *rng.sample(held, min(len(held), rng.randint(1, 3)))) for number in range(3)]
        lists[0]["picks"].append({"id": "own", **place()})
        for pick in lists[1]["picks"]:
            pick["rank"] = rng.randrange(2)
        every = {"picks": [{"id": name, **at} for name, at in places.items()] + lists[0]["picks"][-1:]}
        oracle = Judge(layout, every, closed=closed).oracle
        if all(oracle.walked([one, other]) < math.inf for one, other in permutations(oracle.spot, 2)):
            return layout | {"locations": places}, closed, bins, lists, Judge(layout, every, closed=closed)


ONE_STOP = "the search takes a one-way stretch for one stop, so it misses the loop that ranks can force within one"
KNOWN_GAPS = {"storeys": pytest.mark.xfail(reason=ONE_STOP, raises=AssertionError, strict=True)}


@pytest.mark.parametrize("kind", [pytest.param(kind, marks=KNOWN_GAPS.get(kind, ())) for kind in FLOOR_KINDS])
@pytest.mark.slow
def test_tiny_histories_get_the_best_moves_and_every_step_gains(kind):
    rng, moved = random.Random(kind), 0
    for _ in range(20):
        layout, closed, bins, lists, judge = tiny_history(rng, kind)
        names, most, shortest = [each["location"] for each in bins], rng.randint(1, 4), cache(judge.shortest)

        def distance(to, lists=lists, shortest=shortest):
            steps = [
                [(x.get("rank", 0), to.get(x.get("location"), x.get("location", "own"))) for x in y["picks"]]
                for y in lists
            ]
            return sum(shortest(frozenset(each)) for each in steps)

        ways = [
            {
                one["location"]: other["location"]
                for one, other in zip(bins, shuffled, strict=True)
                if one is not other and not one["empty"]
            }
            for shuffled in permutations(bins)
            if all(one["kind"] == other["kind"] for one, other in zip(bins, shuffled, strict=True))
        ]
        result = slotted(most, bins, layout, pick_lists=lists, closed=closed)
        check_moves(bins, most, result["moves"])
        to = {move["source"]: move["target"] for move in result["moves"]}
        assert set(to) <= set(names) and result["distance"] == pytest.approx(distance(to))
        assert result["slotting"]["distance_before"] == pytest.approx(distance({}))
        # The search measures legs to one part in 8,000 of the longest.
        assert result["distance"] == pytest.approx(min(distance(each) for each in ways if len(each) <= most), rel=1e-3)
        for step in {move["step"] for move in result["moves"]}:
            assert (
                distance({x["source"]: x["target"] for x in result["moves"] if x["step"] != step}) > result["distance"]
            )
        moved += bool(to)
    assert moved >= 4


def test_the_best_step_comes_first_and_a_chain_begins_with_the_move_into_the_empty_bin():
    lists = (
        [listed(f"a{n}", "A-40") for n in range(5)]
        + [listed(f"b{n}", "A-30") for n in range(2)]
        + [listed("c", "A-01")]
    )
    bins = [
        "A-40",
        "A-01",
        {"location": "A-03", "empty": True},
        *({"location": x, "kind": "cold"} for x in ("A-30", "A-10")),
    ]
    result = slotted(9, bins, pick_lists=lists)
    assert moves_of(result)[:2] == [(1, "A-01", "A-03"), (1, "A-40", "A-01")]
    assert sorted(moves_of(result)[2:]) == [(2, "A-10", "A-30"), (2, "A-30", "A-10")]
    assert (result["slotting"]["distance_before"], result["distance"]) == (522, 10 + 40 + 6)


@pytest.mark.parametrize(
    ("moves", "lists"), [(0, [listed("x", "A-09")]), (1, [listed("x", "A-09")]), (5, [listed("x", "A-01")]), (5, [])]
)
def test_where_no_move_is_allowed_or_gains_none_is_advised(moves, lists):
    result = slotted(moves, ["A-01", "A-09"], pick_lists=lists)
    assert (result["moves"], result["distance"]) == ([], result["slotting"]["distance_before"])


def test_a_pick_follows_its_bin_however_it_is_spelt_and_a_rejected_line_stays_rejected():
    result = slotted(2, ["A-01", "A-09"], pick_lists=[listed("x", "a-09", "Z-1")])
    assert (result["distance"], [line["id"] for line in result["rejected"]]) == (2, ["1"])


@pytest.mark.parametrize(
    ("bins", "fields", "message"),
    [
        (["A-01", "A-77"], {}, "`$.slotting.bins[1].location`"),
        (["A-01", "A-02", "a-01"], {}, "listed twice, the first time as bins[0] - at `$.slotting.bins[2].location`"),
        (["A-01"], {"stock": []}, "`$.stock`"),
    ],
)
def test_a_bin_that_is_unknown_or_listed_twice_is_named(bins, fields, message):
    assert slotted(2, bins, pick_lists=[listed("x", "A-01")], **fields)["error"]["message"].endswith(message)


@pytest.mark.parametrize("seed", range(2))
def test_moves_learnt_on_carts_shorten_days_that_were_not_seen_and_repeat_for_a_seed(seed):
    rng, layout = random.Random(seed), block(range(0, 24, 3), [0, 21])
    layout["locations"] = {f"{x}-{y}": {"aisle": f"A{x}", "y": y} for x in range(1, 9) for y in range(1, 21)}
    popular = rng.sample([*layout["locations"]], 160)

    def days(*names):
        picks = [
            [popular[int(160 * rng.random() ** 4)] for _ in range(rng.randint(1, 3))] for _ in range(60 * len(names))
        ]
        return [listed(str(at), *each, group=names[at % len(names)]) for at, each in enumerate(picks)]

    carts, later = {"cart": {"orders": 5}, "work_limit": 1_000_000}, days("thu", "fri")
    history = days("mon", "tue", "wed")
    result = slotted(16, popular, layout, orders=history, **carts)
    check_moves([{"location": each} for each in popular], 16, result["moves"])
    assert result == slotted(16, popular, layout, orders=history, **carts)
    to = {move["source"]: move["target"] for move in result["moves"]}
    after = [x | {"picks": [y | {"location": to.get(y["location"], y["location"])} for y in x["picks"]]} for x in later]
    walked = [solved({"id": "later", "layout": layout, "orders": each, **carts})["distance"] for each in (later, after)]
    assert walked[1] < 0.9 * walked[0]


class Shop:
    """Eight aisles of items, of which a few sell far more often than the rest. Some may sell in pairs."""

    def __init__(self, seed, in_pairs=0.0):
        self.rng, self.layout, self.in_pairs = random.Random(seed), block(range(0, 24, 3), [0, 21]), in_pairs
        self.layout["locations"] = {f"{x}-{y}": {"aisle": f"A{x}", "y": y} for x in range(1, 9) for y in range(1, 21)}
        self.items = self.rng.sample([*self.layout["locations"]], 160)
        self.nearest_first = sorted(self.items, key=lambda code: 3 * int(code[0]) + int(code[2:]))

    def lists(self, count):
        def items():
            numbers = [int(160 * self.rng.random() ** 3) for _ in range(self.rng.randint(1, 3))]
            return [self.items[each] for each in numbers + [159 - numbers[0]] * (self.rng.random() < self.in_pairs)]

        return [listed(str(number), *items()) for number in range(count)]

    def busiest_first(self, lists):
        picks = Counter(pick["location"] for each in lists for pick in each["picks"])
        return sorted(self.layout["locations"], key=lambda code: -picks[code])

    def walked(self, lists, to):
        moved = [listed(x["id"], *(to.get(y["location"], y["location"]) for y in x["picks"])) for x in lists]
        return solved({"id": "later", "layout": self.layout, "pick_lists": moved})["distance"]


def targets(moves, most=math.inf):
    """Where the contents are after the first whole steps that have at most so many moves."""
    return {x["source"]: x["target"] for x in moves if most >= len(moves) or x["step"] < moves[most]["step"]}


@pytest.mark.parametrize(("seed", "cart"), [(0, None), (1, None), (2, {"orders": 4})])
@pytest.mark.slow
def test_whoever_stops_early_is_level_with_the_rule_of_thumb(seed, cart):
    shop = Shop(seed, in_pairs=0.3)
    history, later, rule, ratios = shop.lists(600), shop.lists(2000), {}, []
    work = {"orders": history, "cart": cart} if cart else {"pick_lists": history}
    moves = slotted(60, shop.items, shop.layout, work_limit=2_000_000, **work)["moves"]
    check_moves([{"location": each} for each in shop.items], 60, moves)
    for item in shop.busiest_first(history)[:15]:
        near = next(each for each in shop.nearest_first if each not in rule)
        rule |= {} if item in rule else {item: near, near: item}
        ratios.append(shop.walked(later, targets(moves, len(rule))) / shop.walked(later, rule))
    assert fmean(ratios) < 1.005 and max(ratios) < 1.03  # So short a history misjudges single items.


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("limit", "margin"), [({"work_limit": 5_000_000}, 1.01), ({"time_limit": 0.001}, 1.03)])
@pytest.mark.slow
def test_any_number_of_moves_is_level_with_sorting_all_items_and_nearly_so_with_no_time(seed, limit, margin):
    shop = Shop(seed)
    history, later = shop.lists(600), shop.lists(3000)
    moves = slotted(100_000, shop.items, shop.layout, pick_lists=history, **limit)["moves"]
    check_moves([{"location": each} for each in shop.items], 160, moves)
    plain_sort = dict(zip(shop.busiest_first(history), shop.nearest_first, strict=True))
    assert shop.walked(later, targets(moves)) < margin * shop.walked(later, plain_sort)


def test_a_busy_moment_does_not_lengthen_the_distance_before(monkeypatch):
    shop = Shop(0)
    asked = {"orders": shop.lists(400), "cart": {"orders": 8}, "time_limit": 0.5, "work_limit": 2_000_000}
    results = []
    for seconds in (0.0, 0.02):
        busy_at_first(monkeypatch, 20, seconds)
        results.append(slotted(10, shop.items, shop.layout, **asked))
    assert results[0]["slotting"] == results[1]["slotting"]
    assert results[1]["distance"] < results[1]["slotting"]["distance_before"]


def test_neither_sorting_nor_dealing_gives_a_trip_picks_that_no_one_walk_can_take_in():
    # Both aisles lead one way to the end, so a walk takes in only one of them.
    layout = block([0, 3], [0, 21]) | {"end": {"x": 0, "y": 21}}
    layout["aisles"] = [each | {"one_way": "to_back"} for each in layout["aisles"]]
    layout["locations"] = {f"{x}-{y}": {"aisle": f"A{x}", "y": y} for x in (1, 2) for y in range(1, 21)}
    rng, bins = random.Random(0), ["2-1", "2-5", {"location": "1-1", "empty": True}]
    lists = [listed(str(at), *(f"{1 + at % 2}-{y}" for y in rng.sample(range(2, 21), 2))) for at in range(120)]
    result = slotted(3, bins, layout, pick_lists=[*lists, listed("alone", "2-1")])
    assert (result["status"], moves_of(result)) == ("ok", [(1, "2-1", "1-1")])
