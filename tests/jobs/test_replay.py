import json
import math
import random
import re
import shutil
from itertools import chain, pairwise
from pathlib import Path

import pytest
from msgspec.structs import replace
from playwright.sync_api import sync_playwright

from pickroute.cli.terminal import as_flag
from pickroute.files.checking import settings_for
from pickroute.files.notes import Notes
from pickroute.files.source import Source
from pickroute.jobs.replaying.figures import AS_THEY_COME, IN_WAVES, LABELS, SITE, score_of
from pickroute.jobs.replaying.forecast import DayForecast
from pickroute.jobs.replaying.job import replayed
from pickroute.jobs.replaying.playing import play_day
from pickroute.jobs.replaying.reading import read_days
from pickroute.jobs.replaying.splitting import days_of
from pickroute.jobs.runners import OnCores, Runner
from pickroute.reports.replay import summary
from pickroute.reports.replay.data import as_data
from pickroute.reports.replay.page import report_page
from pickroute.schemas import decode_request, decode_result, encode_request, encode_result
from pickroute.solver import solve

ROOT = Path(__file__).parents[2]
FLOOR = json.dumps(
    {
        "aisles": "A1..A12",
        "aisle_spacing": 3,
        "bays": 10,
        "bay_width": 1,
        "cross_aisle_width": 1,
        "pattern": "{aisle}-{bay}",
    }
)
HEADER = "Order,Received,Due,Rush,Bin\n"
HOUR = 3600
MOST_ORDERS_TO_PROVE = 4


def some_orders(count, first, last, day=2, seed=1):
    """Rows for orders that come between two hours, with trucks at 10:00 and 12:00."""
    luck, rows = random.Random(seed), ""
    for number, minute in enumerate(sorted(luck.randrange(60 * first, 60 * last) for _ in range(count))):
        came, due = f"2026-03-{day:02} {minute // 60:02}:{minute % 60:02}", "10:00" if minute < 540 else "12:00"
        for _ in range(2):
            place = f"A{luck.randint(1, 12)}-{luck.randint(1, 10)}"
            rows += f"S{day}-{seed}-{number},{came},{due},{'yes' * (number == 7)},{place}\n"
    return rows


@pytest.fixture(autouse=True)
def _few_proofs(monkeypatch):
    """A replay makes hundreds of small plans, and to prove each the best takes half of its time."""
    monkeypatch.setattr("pickroute.solver.search.exhaustive.search.MOST_ORDERS", MOST_ORDERS_TO_PROVE)


@pytest.fixture
def history_of(tmp_path):
    def read(content, crew=None, **flags):
        for name, text in ("lines.csv", content), ("floor.json", FLOOR), ("crew.csv", crew or ""):
            (tmp_path / name).write_text(text)
        usual = {"cart_orders": 4, "speed": 1, "seconds_per_line": 30, "work_limit": 2000, "column": ["due=Due"]}
        usual["skip_fewest"] = True
        usual |= {"crew": tmp_path / "crew.csv"} if crew else {"pickers": 2}
        return read_days(
            Source(tmp_path / "lines.csv"),
            settings_for("replay", {"layout": tmp_path / "floor.json"} | usual | flags),
            Notes(),
        )

    return read


@pytest.fixture
def replay_table(command, tmp_path):
    def run(content, *flags):
        (tmp_path / "lines.csv").write_text(content)
        (tmp_path / "floor.json").write_text(FLOOR)
        (tmp_path / "site.toml").write_text('layout = "floor.json"\ncart-orders = 2\nspeed = 1\nseconds-per-line = 600')
        return command("replay", "lines.csv", "--settings", "site.toml", "--work-limit", 1000, "--json", *flags)

    return run


def replay(history):
    """Each day's trips."""
    return [day._played for day in replayed(history, Runner()).days]


def split(history):
    """The days, which are not played."""
    return days_of(history, Runner())[0]


def begun(played, way, before=48 * HOUR):
    """Each trip's time of day, picker and orders."""
    trips = [(x.begins_at - played.day.midnight, x.picker, [o.id for o in x.load.orders]) for x in played.trips[way]]
    return [trip for trip in trips if trip[0] < before]


def test_a_day_small_enough_to_check_by_hand(replay_table):
    rows = "S1,08:00,12:00,,A1-5\nS2,08:10,12:00,,A1-2\nS3,08:20,12:00,,A1-3\n"
    done = replay_table(HEADER + rows, "--pickers", 1, "--column", "due=Due", "--wave-minutes", 60)
    site = done.result["ways"][SITE]
    # S1 goes as the picker begins, and the others share a cart at 09:00.
    assert (done.status, site["carts"], site["distance"], site["hours"]) == (0, 2, 16, round(1816 / HOUR, 4))
    assert (site["mean_minutes_to_cart"], site["most_minutes_to_cart"], site["late_orders"]) == (30, 50, 0)
    assert (done.result["orders_with_a_cut_off"], "Not read" in done.notes) == (3, False)
    assert done.result["site_way"]["assumed"] is False


def promised(count, minutes):
    """Rows for orders that come every four minutes from 08:00, each due so many minutes later."""
    times = [f"{each // 60:02}:{each % 60:02}" for each in range(8 * 60, 20 * 60)]
    return "".join(f"S{at},{times[4 * at]},{times[4 * at + minutes]},,A{1 + at % 12}-5\n" for at in range(count))


@pytest.mark.slow
def test_a_site_is_not_made_late_by_waves_that_its_file_does_not_show(history_of):
    history = history_of(HEADER + promised(20, 60), pickers=3, seconds_per_line=480, skip_fewest=False)
    outcome = replayed(history, Runner())
    played, site = outcome.days[0]._played, outcome._as_played[SITE]
    by_way = {way: score_of([played], way) for way in played.site_ways}
    assert by_way["work is released every 60 minutes, and sooner if it is nearly due"][0] > 0
    assert (site.late_orders, site.fewest_pickers) == (0, 2)
    assert site.hours == pytest.approx(min(hours for late, hours in by_way.values() if not late), abs=1e-4)
    assert as_data(outcome, as_flag)["site_way"] == {"assumed": True, "description": outcome.assumed_site_way}
    assert outcome.assumed_site_way in next(summary.remarks(outcome))


@pytest.mark.slow
def test_nothing_is_claimed_about_the_late_orders_or_the_crew_of_an_assumed_way(history_of):
    history = history_of(HEADER + promised(10, 20), pickers=1, seconds_per_line=420, skip_fewest=False)
    outcome = replayed(history, Runner())
    assert outcome._as_played[SITE].late_orders > 0
    assert (outcome.site.late_orders, outcome.site.fewest_pickers) == (None, None)
    site_column = {row[0]: row[1] for row in summary.table(outcome)}
    assert (site_column["Late orders"], site_column["Fewest pickers"]) == ("not known", "not known")
    assert "against" not in summary.headline(outcome)


@pytest.mark.slow
def test_every_simple_way_keeps_the_files_own_carts_and_picks_the_rest(history_of):
    rows = "".join(f"S{at},08:{5 * at:02},12:00,{'C1' * (at in (1, 6))},3,A{1 + at}-2\n" for at in range(10))
    (played,) = replay(history_of("Order,Received,Due,Cart,Weight,Bin\n" + rows, cart_weight=10))
    assert len(played.site_ways) > 1
    for trips, _, _ in played.site_ways.values():
        carts = [sorted(order.id for order in trip.load.orders) for trip in trips]
        assert (sorted(chain(*carts)), ["S1", "S6"] in carts) == ([f"S{at}" for at in range(10)], True)
        assert max(map(len, carts)) <= 3
        assert all(order.released_at <= trip.begins_at for trip in trips for order in trip.load.orders)


def test_a_surge_is_learnt_from_earlier_days_and_the_margin_that_they_needed_is_told(history_of):
    def day(number, surge):
        return some_orders(10, 8, 9, day=number) + some_orders(surge, 10, 11, day=number, seed=2)

    days = split(history_of(HEADER + day(2, 40) + day(3, 40) + day(4, 80)))
    midnight, so_far = days[1].midnight, [days[1].orders[0].released_at]
    periods = DayForecast(days[1], margin=2).at(so_far[0], so_far, math.inf).expected
    surge = [each for each in periods if each.begins_at >= midnight + 10 * HOUR]
    assert (sum(each.orders for each in surge), {each.due for each in surge}) == (40, {midnight + 12 * HOUR})
    needed = [DayForecast(each).margin_needed() for each in days]
    assert needed == [None, 1, pytest.approx(1.9, abs=0.11)]


@pytest.mark.parametrize("earlier_days", ["", some_orders(12, 8, 11, day=1)], ids=["first day", "second day"])
@pytest.mark.slow
def test_changing_the_future_leaves_the_past_as_it_was(history_of, earlier_days):
    past = HEADER + earlier_days + some_orders(16, 8, 10)
    futures = some_orders(3, 10, 11, seed=2), some_orders(16, 10, 11, seed=3) + some_orders(5, 8, 9, day=3)
    histories = [history_of(past + rest) for rest in futures]
    one, other = (play_day(each.rules, split(each)[bool(earlier_days)], Runner()) for each in histories)
    for played in (one, other):
        played.trips |= {way: each.trips for way, each in played.site_ways.items()}
    for way in one.trips:  # Which simple way is the site's is chosen with hindsight, in its favour.
        assert begun(one, way, 10 * HOUR) == begun(other, way, 10 * HOUR) != []
        assert begun(one, way) != begun(other, way)


@pytest.mark.slow
def test_every_way_picks_each_order_once_after_it_came_and_within_the_shifts(history_of):
    crew = "Name,From,Until,Breaks\nAnn,08:00,09:30,\nBo,08:30,11:00,09:40-10:10\n"
    (played,) = replay(history_of(HEADER + some_orders(70, 7, 10), crew, seconds_per_line=60))
    midnight = played.day.midnight
    for trips in played.trips.values():
        assert sorted(x.id for trip in trips for x in trip.load.orders) == sorted(x.id for x in played.day.orders)
        assert all(x.released_at <= trip.begins_at for trip in trips for x in trip.load.orders)
        ann, bo = ([trip for trip in trips if trip.picker == name] for name in ("Ann", "Bo"))
        assert all(a.ends_at <= b.begins_at for own in (ann, bo) for a, b in pairwise(own))
        assert ann[-1].ends_at <= midnight + 9.5 * HOUR + 0.01
        assert bo[0].begins_at >= midnight + 8.5 * HOUR
        assert not any(580 * 60 <= trip.begins_at - midnight < 610 * 60 for trip in bo)
        assert {round(trip.ends_at - trip.begins_at - trip.load.duration) for trip in bo} <= {0, 1800}


def test_the_files_wave_waits_for_its_last_order_and_keeps_its_carts(history_of):
    rows = "Order,Received,Due,Wave,Cart,Status,Bin\n"
    for day in 2, 3:  # The names are used again each day.
        for name, came, cart, place in (
            ("a", 0, 1, "A1-1"),
            ("b", 5, 1, "A9-1"),
            ("c", 7, 2, "A1-2"),
            ("d", 40, 2, "A9-2"),
        ):
            rows += f"{name}{day},2026-03-0{day} 08:{came:02},12:00,W1,C{cart},Picked,{place}\n"
    _, played = replay(history_of(rows, cart_orders=2))
    release = 8 * HOUR + 40 * 60
    assert [(at, orders) for at, _, orders in begun(played, SITE)] == [(release, ["a3", "b3"]), (release, ["c3", "d3"])]
    ours = sorted((at, sorted(orders)) for at, _, orders in begun(played, IN_WAVES))
    assert ours == [(release, ["a3", "c3"]), (release, ["b3", "d3"])]


def test_a_rush_order_waits_in_no_way(history_of):
    rows = "S1,08:00,12:00,,A1-5\nS2,08:10,12:00,,A1-2\nR,08:23,12:00,yes,A7-3\nS3,09:30,12:00,,A1-3\n"
    (played,) = replay(history_of(HEADER + rows))
    for way in LABELS:
        assert [at for at, _, orders in begun(played, way) if "R" in orders] == [8 * HOUR + 23 * 60]


def test_orders_that_come_after_the_shift_are_the_next_days(history_of):
    rows = "S1,2026-03-02 09:00,12:00,,A1-5\nS2,2026-03-02 19:00,12:00,,A1-2\n"
    first, second = replay(history_of(HEADER + rows, "Name,From,Until\nAnn,08:00,16:00\n"))
    assert (second.day.name, begun(second, SITE)) == ("2026-03-03", [(8 * HOUR, "Ann", ["S2"])])
    assert second.day.orders[0].due - first.day.orders[0].due == 24 * HOUR


def test_a_trip_pauses_for_breaks_as_it_does_in_a_plan(history_of):
    crew = "Name,From,Until,Breaks\nAnn,08:00,16:00,08:20-08:25; 08:10-08:40; 08:30-08:50; 08:50-08:55\n"
    history = history_of(HEADER + "S1,08:00,09:10,,A1-5\n", crew, seconds_per_line=1200)
    (played,) = replay(history)
    request = replace(history.rules.template, orders=played.day.orders, pickers=played.day.pickers)
    (route,) = solve(request, history.rules.layout.floor).routes
    assert [trips[0].ends_at for trips in played.trips.values()] == [route.ends_at] * 3 == [8 * HOUR + 1210 + 2700] * 3


def test_with_no_cut_off_nothing_is_said_to_be_on_time(history_of):
    history = history_of(HEADER + "S1,08:00,08:01,,A1-5\n", column=[], wave_minutes=30, seconds_per_line=600)
    outcome = replayed(history, Runner())
    data = as_data(outcome, as_flag)
    assert (outcome.site.late_orders, outcome.as_they_come.late_orders) == (None, None)
    for part in data, *data["days"]:
        assert (part["orders_with_a_cut_off"], {way["late_orders"] for way in part["ways"].values()}) == (0, {0})
    assert {row["late orders"] for row in outcome.rows} <= {"", None}
    assert ["Late orders", *["not known"] * 3] in summary.table(outcome)
    assert "late order" not in report_page(outcome, as_flag) + "".join(summary.summary_lines(outcome, as_flag))
    assert any(note.is_warning and '"Due"' in note.text for note in outcome.notes)


def test_a_trip_past_the_shift_is_not_drawn_as_late(history_of):
    history = history_of(HEADER + "S1,08:00,,,A1-5\n", "Name,From,Until\nAnn,08:00,08:40\n", seconds_per_line=3000)
    outcome = replayed(history, Runner())
    assert (outcome.as_they_come.overtime_minutes, 'class="route late"' in report_page(outcome, as_flag)) == (
        10.2,
        False,
    )


def arrivals(*times, due="23:59"):
    """Rows for orders that come in March 2026, whose 2nd is a Monday."""
    return HEADER + "".join(f"S{at},2026-03-{time},{due},,A1-5\n" for at, time in enumerate(times))


def orders_by_day(history):
    return {day.date.day: [order.id for order in day.orders] for day in split(history)}


@pytest.mark.parametrize(
    ("crew", "settings"),
    [
        (None, {"start_time": "21:00"}),
        (None, {}),
        ("Name,From\nAnn,21:00\n", {}),
        ("Name,From,Until\nAnn,21:00,05:00\nBo,00:30,06:00\n", {}),
    ],
    ids=["a start", "no start", "no end", "one joins after midnight"],
)
def test_a_night_is_one_working_day(history_of, crew, settings):
    rows = arrivals("02 21:30", "02 23:50", "03 00:40", "03 03:10", "03 22:00", "04 01:00", due="04:30")
    history = history_of(rows, crew, **settings)
    assert orders_by_day(history) == {2: ["S0", "S1", "S2", "S3"], 3: ["S4", "S5"]}
    for day in split(history):
        assert all(picker.available_at > day.midnight + 20 * HOUR for picker in day.pickers)


def test_the_days_orders_wait_for_the_night_crew(history_of):
    history = history_of(arrivals("02 08:00", "02 15:00", "03 02:00", due="05:00"), start_time="22:00")
    assert orders_by_day(history) == {2: ["S0", "S1", "S2"]}
    assert "night_worked" in {note.code for note in replayed(history, Runner()).notes}


def test_a_night_shift_that_ends_after_the_early_one_begins_is_worked_whole(history_of):
    (day,) = split(history_of(arrivals("02 09:00"), "Name,From,Until\nAnn,05:00,13:00\nBo,22:00,06:00\n"))
    hours = [((x.available_at - day.midnight) / HOUR, (x.until - day.midnight) / HOUR) for x in day.pickers]
    assert hours == [(5, 13), (22, 30)]


def test_orders_of_days_off_and_their_cut_offs_move_to_the_next_working_day(history_of):
    crew = "Name,Days,From,Until\nAnn,Tue-Fri,07:00,15:00\nBo,Fri,07:00,15:00\n"
    history = history_of(arrivals("06 09:00", "06 14:10", "07 10:00", "09 16:00", "10 08:00", due="14:00"), crew)
    outcome = replayed(history, Runner())
    assert [(day.day.day, day.orders, day.pickers) for day in outcome.days] == [(6, 2, 2), (10, 3, 1)]
    assert [order.due - history.orders[0].due for order in history.orders] == [0, *[4 * 24 * HOUR] * 4]
    assert (outcome.as_they_come.late_orders, summary.counts(outcome)) == (0, "5 orders in 2 days, with 1 to 2 pickers")
    assert [note.facts for note in outcome.assumptions if note.code == "days_off"] == [{"orders": 2}]


def test_a_night_crews_weekend_lasts_from_saturday_morning_to_monday_evening(history_of):
    crew = "Name,Days,From,Until\nAnn,Mon-Fri,22:00,06:00\n"
    history = history_of(arrivals("07 02:00", "07 12:00", "09 01:00", due="05:00"), crew)
    assert orders_by_day(history) == {6: ["S0"], 9: ["S1", "S2"]}
    assert {order.due - day.midnight for day in split(history) for order in day.orders} == {29 * HOUR}


def test_orders_that_a_dated_roster_does_not_reach_are_left_out(history_of):
    crew = "Name,From,Until\nAnn,2026-03-16 08:00,2026-03-16 16:00\nBo,2026-03-25 06:00,2026-03-25 14:00\n"
    history = history_of(arrivals("02 09:00", "14 09:00", "17 09:00", "25 09:00", "26 09:00"), crew)
    assert orders_by_day(history) == {16: ["S1"], 25: ["S2", "S3"]}
    assert [line.id for line in history.lines.rejected] == ["2", "6"]


@pytest.mark.parametrize(("day", "is_said"), [("06", False), ("08", True)])
def test_a_crew_with_no_days_is_said_to_work_at_the_weekend(history_of, day, is_said):
    outcome = replayed(history_of(arrivals(f"{day} 09:00"), "Name,From,Until\nAnn,08:00,16:00\n"), Runner())
    assert ("weekend_worked" in {note.code for note in outcome.notes if note.is_warning}) == is_said


@pytest.mark.parametrize("pickers", [1, 7])
@pytest.mark.slow
def test_the_fewest_pickers_are_found_from_a_crew_too_small_or_too_large(replay_table, pickers):
    # Four carts of just over 20 minutes, and 50 minutes for them. No crew could make the last order.
    rows = "".join(f"S{number},08:00,08:50,,A1-1\n" for number in range(8)) + "late,09:58,10:00,,A1-1\n"
    done = replay_table(HEADER + rows, "--pickers", pickers, "--column", "due=Due")
    assert [way["fewest_pickers"] for way in done.result["ways"].values()] == [2, 2, 2]
    assert "too late for any crew" in done.notes


@pytest.mark.slow
def test_days_side_by_side_give_the_same_outcome_and_can_be_cancelled(history_of):
    count = MOST_ORDERS_TO_PROVE  # With more, other processes would prove plans that this one does not.
    rows = some_orders(count, 8, 10) + some_orders(count, 8, 10, day=3) + "big,2026-03-03 09:00,12:00,,A1-1\n" * 9
    history, ticks = history_of(HEADER + rows, cart_lines=8, skip_fewest=False), []
    in_turn = replayed(history, Runner(progress=lambda *tick: ticks.append(tick)))
    side_by_side = replayed(history, OnCores(2))
    assert (side_by_side, len(in_turn.rejected)) == (in_turn, 9)
    assert (side_by_side.rows, report_page(side_by_side, as_flag)) == (in_turn.rows, report_page(in_turn, as_flag))
    shares = [share for stage, share in ticks if stage == "Replaying"]
    assert (shares == sorted(shares), shares[-1]) == (True, 1)

    def cancel(stage, share):
        if stage == "Replaying" and share:
            raise InterruptedError

    for processes in 1, 2:
        with pytest.raises(InterruptedError):
            replayed(history, OnCores(processes, progress=cancel))


@pytest.mark.parametrize(("processes", "is_spread"), [(None, False), (2, True)])
def test_a_small_replay_starts_processes_only_if_asked_to(history_of, monkeypatch, processes, is_spread):
    spread = []
    monkeypatch.setattr(OnCores, "spread", lambda *given: spread.append(given) or Runner.spread(*given))
    outcome = replayed(history_of(arrivals("02 08:00", "03 08:00")), OnCores(processes))
    assert (outcome.orders, bool(spread)) == (2, is_spread)


@pytest.mark.slow
def test_every_search_goes_to_the_runner_as_a_request_that_can_be_sent(history_of, monkeypatch):
    def sent(self, request, layout=None):
        message = encode_request(request, "msgpack")
        return decode_result(encode_result(solve(decode_request(message), layout.floor), "msgpack"))

    def only_walks(request, floor):
        assert request.algorithm == "as_listed"
        return solve(request, floor)

    crew = "Name,From,Until,Breaks\nAnn,08:00,16:00,09:00-09:15\n"
    history = history_of(HEADER + some_orders(8, 8, 10) + some_orders(8, 8, 10, day=3), crew)
    in_process = replayed(history, Runner())
    monkeypatch.setattr(Runner, "solve", sent)
    monkeypatch.setattr("pickroute.solver.solve", only_walks)
    assert replayed(history, Runner()) == in_process


def test_orders_that_cannot_be_replayed_are_left_out_of_every_way(replay_table):
    rows = "S1,08:00,,,A1-5\nS1,,,,A1-6\nS2,soon,,,A1-2\nS3,,,,A1-3\nS4,08:30,,,Z9-1\n"
    done = replay_table(HEADER + rows, "--pickers", 1)
    assert (done.status, done.result["orders"], [x["row"] for x in done.result["rejected"]]) == (3, 1, [4, 5, 6])
    assert "No cut-off" in done.notes


def test_the_date_and_the_time_may_have_a_column_each(replay_table):
    rows = "Order,Pick date,Order date,Order time,Bin\n"
    rows += "S1,2026-03-04,2026-03-02,08:00,A1-5\nS2,2026-03-04,2026-03-03,09:00,A1-5\n"
    done = replay_table(rows, "--pickers", 1)
    assert [day["day"] for day in done.result["days"]] == ["2026-03-02", "2026-03-03"]


@pytest.mark.parametrize(
    ("content", "flags", "cure"),
    [
        ("Order,Bin\nS1,A1-1\n", ["--pickers", 1], "--column released_at=HEADER"),
        ("Order,Order date,Bin\nS1,2026-03-02,A1-1\n", ["--pickers", 1], "pickroute solve"),
        ("Order,Created,Bin\nS1,2026-03-02 00:00:00,A1-1\n", ["--pickers", 1], "no time of day"),
        ("Order,Received,Bin\nS1,08:00,A1-1\n", [], "--crew FILE"),
        ("Order,Received,Bin\nS1,08:00,A1-1\n", ["--pickers", 1, "--due", "2026-03-02 12:00"], "with no date"),
        ("Order,Received,Bin\nS1,2026-03-02T08:00Z,A1-1\n", ["--pickers", 1], '"08:00 Europe/Rome"'),
        ("Order,Received,Bin\nS1,23:00,A1-1\nS2,01:00,A1-1\n", ["--crew", "night.csv"], "need dates"),
        ("Order,Received,Bin\nS1,23:00,A1-1\nS2,01:00,A1-1\n", ["--pickers", 1, "--start-time", "22:00"], "need dates"),
        ("Order,Received,Bin\nS1,2026-03-02 08:00,A1-1\nS2,09:00,A1-1\n", ["--pickers", 1], "in row 3"),
        ("Order,Received,Item\nS1,08:00,nut\n", ["--pickers", 1, "--stock", "stock.csv"], "Export the bin"),
    ],
)
def test_what_cannot_be_replayed_is_refused_with_a_cure(replay_table, tmp_path, content, flags, cure):
    (tmp_path / "stock.csv").write_text("Bin,Item,Quantity\nA1-1,nut,5\n")
    (tmp_path / "night.csv").write_text("Name,From,Until\nAnn,22:00,06:00\n")
    done = replay_table(content, *flags)
    assert (done.status, cure in done.notes) == (2, True), done.notes


def test_the_help_shows_only_flags_that_apply(command):
    flags = set(re.findall(r"--[\w-]+", command("replay", "--help-all").printed))
    assert flags >= {"--settings", "--column", "--crew"}
    assert not flags & {"--time-limit", "--stock", "--first-cart", "--algorithm"}


@pytest.mark.slow
def test_the_documented_replay_saves_time_with_nothing_late(command, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (line,) = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/replay.md").read_text(), re.DOTALL)
    done = command(*line.replace("\\", "").split()[1:], "--json", "--skip-fewest", "--work-limit", 5000)
    ways = json.loads(done.printed)["ways"]
    assert max(ways[IN_WAVES]["hours"], ways[AS_THEY_COME]["hours"]) < ways[SITE]["hours"]
    assert [way["late_orders"] for way in ways.values()] == [0, 0, 0]


@pytest.mark.slow
def test_the_report_draws_every_trip_fits_a_phone_and_keeps_names_as_text(replay_table, tmp_path):
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("no Chromium on the PATH")
    (tmp_path / "crew.csv").write_text("Name,From,Until\n<b>Ann</b>,08:00,16:00\n")
    done = replay_table(HEADER + some_orders(6, 8, 9), "--crew", "crew.csv", "--report", "replay.html")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(viewport={"width": 360, "height": 700})
        page.goto((tmp_path / "replay.html").as_uri())
        assert page.locator(".route").count() == sum(way["carts"] for way in done.result["ways"].values())
        assert (page.locator("polyline").count(), page.get_by_text("<b>Ann</b>").count()) == (3, 3)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
