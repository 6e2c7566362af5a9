"""Cut-offs that can only just be met, and work that need not wait."""

import random
from itertools import pairwise

import pytest

from support.cases import block, picks_at, random_place, solved
from support.plans import check_plan, random_request
from support.plans.tight import tight_wave

pytestmark = pytest.mark.slow

WORK = {"work_limit": 3_000_000}
FLOOR = block(range(0, 18, 3), [0, 30])


@pytest.mark.parametrize(
    ("seed", "size"), [(3, 40), (4, 60), (8, 40), (10, 18), (14, 60), (17, 40), (20, 18), (25, 18)]
)
def test_nothing_is_late_where_carts_filled_by_due_time_are_not(seed, size):
    request, known_seconds = tight_wave(seed, size)
    score = check_plan(request, result := solved(request | WORK))
    assert (result["late"], score.unassigned) == ([], 0)
    assert score.cost <= 1.05 * known_seconds


@pytest.mark.parametrize(("seed", "size"), [(5, 30), (7, 40), (38, 40)])
def test_one_more_picker_or_more_work_leaves_a_tight_wave_on_time_and_about_as_quick(seed, size):
    request, _ = tight_wave(seed, size)
    first = solved(request | WORK)
    more_pickers = {"pickers": [*request["pickers"], {"id": "extra"}]}
    for change in (WORK | more_pickers, {"work_limit": 2 * WORK["work_limit"]}):
        result = solved(request | change)
        assert (first["late"], result["late"], result["duration"] < 1.05 * first["duration"]) == ([], [], True)


@pytest.mark.parametrize("seed", range(12))
def test_the_search_over_turns_keeps_every_other_rule(seed):
    request = random_request(seed, 30, "orders", always=["pace", "pickers", "due times", "releases"])
    check_plan(request, solved(request | {"work_limit": 50_000}))


def scattered_day(seed, form):
    """Work that is released over a long day, for a crew with time to spare."""
    rng = random.Random(seed)
    listed = [
        {"id": f"o{at}", "picks": picks_at(random_place(rng, FLOOR)), "released_at": rng.randrange(30_000)}
        for at in range(rng.choice([3, 6, 12, 40]))
    ]
    for each in listed:
        each |= {"due": each["released_at"] + 20_000} if rng.random() < 0.3 else {}
    pickers = [{"id": f"w{at}"} for at in range(rng.randint(1, 3))]
    site = {"id": "day", "layout": FLOOR, "pace": {"speed": 1, "seconds_per_line": 300}, "pickers": pickers}
    return site | {form: listed, "work_limit": 5000} | ({"cart": {"orders": 2}} if form == "orders" else {})


@pytest.mark.parametrize("form", ["pick_lists", "orders"])
def test_no_route_waits_while_a_picker_is_idle_for_long_enough_to_walk_it(form):
    for seed in range(40):
        request = scattered_day(seed, form)
        check_plan(request, result := solved(request))
        release = {each["id"]: each["released_at"] for each in request[form]}
        for picker in request["pickers"]:
            own = sorted((x["begins_at"], x["ends_at"]) for x in result["routes"] if x["picker"] == picker["id"])
            for (_, idle_from), (idle_until, _) in pairwise([(0, 0), *own, (1e9, 1e9)]):
                for route in result["routes"]:
                    could_begin = max(idle_from, *(release[name] for name in route.get("orders", [route["id"]])))
                    fits = could_begin + route["duration"] <= idle_until
                    assert not fits or route["begins_at"] <= could_begin + 0.01, (seed, route)
