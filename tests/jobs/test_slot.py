import csv
import json
import random
from collections import Counter
from itertools import combinations
from pathlib import Path

import pytest

from pickroute.files.checking import settings_for
from pickroute.files.notes import Notes
from pickroute.files.source import source_of
from pickroute.jobs.runners import OnCores, Runner
from pickroute.jobs.slotting import days
from pickroute.jobs.slotting.levels import levels_of
from pickroute.jobs.slotting.reading import read_history
from pickroute.jobs.slotting.rule import by_the_rule
from pickroute.jobs.slotting.study import studied
from pickroute.schemas import Bin, Move, decode_layout
from pickroute.solver import prepare
from pickroute.solver.facade import locations_of
from support.busy import busy_at_first

EXAMPLES = Path(__file__).parents[2] / "examples"
# Bay n of aisle Ak lies at x = 3(k - 1) and y = n, so one pick there is a walk of 6(k - 1) + 2n.
FLOOR = {"aisles": "A1..A12", "aisle_spacing": 3, "bays": 10, "bay_width": 1, "cross_aisle_width": 1}
FAR, NEAR = "A11-10-1", "A1-1-1"  # Walks of 80 and 2.
USUAL = [("HOT", FAR)] * 3 + [("COLD", NEAR)]


def export(*each_day, date="2026-03-{:02}"):
    """One order for each item and bin."""
    rows = [(date.format(day), *line) for day, lines in enumerate(each_day, 1) for line in lines]
    return "Order,Date,SKU,Bin\n" + "".join(f"S{number},{','.join(row)}\n" for number, row in enumerate(rows))


def pairs(outcome):
    return {(move["source"], move["target"]) for move in outcome.result["moves"]}


@pytest.fixture
def slot(command, tmp_path):
    def run(content, *flags, bins=None):
        (tmp_path / "lines.csv").write_text(content)
        (tmp_path / "floor.json").write_text(json.dumps(FLOOR | {"pattern": "{aisle}-{bay}-{level}"}))
        (tmp_path / "bins.csv").write_text(bins or "")
        usual = ["--layout", "floor.json", "--moves", 2, "--work-limit", 50_000, "--json"]
        return command("slot", "lines.csv", *usual, *["--bins", "bins.csv"] * bool(bins), *flags)

    return run


def test_the_saving_and_the_days_to_pay_back_are_those_of_the_later_days(slot):
    later = [("HOT", FAR)] * 2 + [("COLD", NEAR)]
    done = slot(export(USUAL, USUAL, later, later), "--speed", 1, "--minutes-per-move", 13)
    assert pairs(done) == {(FAR, NEAR), (NEAR, FAR)}
    measured = done.result["measured"]
    assert (done.result["learnt_on"], measured["days"]) == (["2026-03-01", "2026-03-02"], ["2026-03-03", "2026-03-04"])
    assert (measured["distance_before"], measured["distance"], measured["rule_distance"]) == (324, 168, 168)
    assert (measured["minutes_saved_a_day"], measured["days_to_pay_back"]) == (1.3, 20)
    assert measured["saving"] == measured["curve"][0]["rule_saving"] == 0.4815


@pytest.mark.slow
def test_the_cores_give_the_same_study_as_one_process_and_progress_only_rises():
    given = {"layout": EXAMPLES / "floor.toml", "moves": 6, "cart_orders": 6, "work_limit": 50_000, "speed": 1}
    history = read_history(source_of(EXAMPLES / "history.csv", ""), settings_for("slot", given), Notes())
    shares = [], []
    alone = studied(history, Runner(progress=lambda _, share: shares[0].append(share)))
    assert alone == studied(history, OnCores(2, progress=lambda _, share: shares[1].append(share)))
    assert alone.share_saved == alone.curve[-1].share_saved > 0
    assert [row["to bin"] for row in alone.rows] == [move.target for move in alone.moves]
    for heard in shares:
        assert heard == sorted(heard)
        assert heard[0] < heard[-3] <= heard[-1] == 1


def test_moves_that_fail_on_the_later_days_are_said_to(slot):
    later = [("COLD", NEAR)] * 20
    done = slot(export(USUAL, USUAL, later, later), "--speed", 1, "--minutes-per-move", 1)
    assert done.result["measured"]["saving"] < 0
    assert done.result["measured"]["days_to_pay_back"] is None
    assert "saved nothing" in done.result["summary"][0]


@pytest.mark.parametrize("content", [export(USUAL, USUAL, USUAL), export(*[USUAL] * 5, date="")])
def test_too_few_days_give_moves_but_no_figure(slot, tmp_path, content):
    done = slot(content, "--report", "page.html")
    assert pairs(done)
    assert done.result["measured"] is None
    assert "too few days" in done.result["summary"][1]
    assert "%" not in "".join(done.result["summary"])
    assert "Where to stop" not in (tmp_path / "page.html").read_text()


def test_a_busy_machine_does_not_change_the_distance_before(slot, monkeypatch):
    luck = random.Random(0)
    bins = [[f"A{luck.randint(1, 12)}-{luck.randint(1, 10)}-1" for _ in range(60)] for _ in range(4)]
    content, before = export(*([(code, code) for code in day + [FAR] * 30] for day in bins)), set()
    for seconds in (0.0, 0.002):
        busy_at_first(monkeypatch, 10**9, seconds)
        done = slot(content, "--cart-orders", 4, "--moves", 20, "--time-limit", 0.05)
        before.add(done.result["measured"]["distance_before"])
    assert len(before) == 1


def test_carts_never_mix_days(slot):
    assert slot(export(*[USUAL] * 4), "--cart-orders", 50).result["measured"] is None  # One cart passes both bins.
    done = slot(export(*[[("HOT", FAR)]] * 4), "--cart-orders", 50, bins=f"Bin,Empty\n{NEAR},yes\n")
    assert (done.result["measured"]["distance_before"], done.result["measured"]["distance"]) == (160, 4)


def test_contents_keep_their_level_unless_the_bins_have_kinds(slot):
    content = export([("HOT", FAR)] * 3 + [("COLD", "A1-1-2")])
    alone = slot(content)
    assert not pairs(alone)
    assert "like level" in alone.notes
    table = f"Bin;Class\n{FAR};Shelf\na01-01-2;{{}}\n"
    assert len(pairs(slot(content, "--column", "bins.kind=Class", bins=table.format("shelf")))) == 2
    assert not pairs(slot(content, "--column", "bins.kind=Class", bins=table.format("cold")))


@pytest.mark.parametrize("newest_first", [False, True])
def test_an_item_that_moved_counts_at_its_latest_bin(slot, newest_first):
    old = ("HOT", "A12-5-1")
    header, *rows = export([old] * 9, [old, *USUAL]).splitlines()
    done = slot("\n".join([header, *(rows[::-1] if newest_first else rows)]))
    assert pairs(done) == {(FAR, NEAR), (NEAR, FAR)}
    assert '1 item, such as "HOT" at "A11-10-1"' in done.notes


def test_one_stray_pick_does_not_move_an_items_home(slot):
    done = slot(export(USUAL, USUAL, [*USUAL, ("HOT", "A6-5-1")]))
    assert pairs(done) == {(FAR, NEAR), (NEAR, FAR)}
    assert '"HOT" at "A11-10-1" and not "A6-5-1"' in done.notes


def test_one_pick_from_the_old_bin_does_not_undo_a_move(slot):
    old, new = ("HOT", "A12-5-1"), ("HOT", FAR)
    assert (FAR, NEAR) in pairs(slot(export([old] * 30, [new, ("COLD", NEAR)], [new, old])))


def test_one_pick_shows_a_move_where_the_old_bin_is_listed_as_empty(slot):
    done = slot(export([("HOT", "A12-5-1")] * 9, USUAL[2:]), bins="Bin,Empty\nA12-5-1,yes\n")
    assert (FAR, NEAR) in pairs(done)


def test_an_item_that_is_picked_from_two_bins_by_turns_keeps_both(slot):
    assert "latest of several" not in slot(export([("HOT", FAR), ("HOT", NEAR)] * 2)).notes


def test_a_bin_that_is_picked_from_is_not_taken_to_be_empty(slot):
    done = slot(export(USUAL), bins=f"Bin,Empty\n{NEAR},yes\n")
    assert pairs(done) == {(FAR, NEAR), (NEAR, FAR)}
    assert "Taken to be in use" in done.notes


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Z9-1-1,yes", 'row 2: location "Z9-1-1" is not in the layout'),
        ("A2-1-1,yes\na02-1-1,no", 'row 3: the bin "A2-1-1" is in row 2 too'),
        ("A2-1-1,soon", 'row 2: "Empty" is "soon"'),
    ],
)
def test_a_bad_row_of_bins_is_named(slot, rows, cause):
    done = slot(export(USUAL), bins=f"Bin,Empty\n{rows}\n")
    assert done.status == 2
    assert cause in done.notes


def targets(slot, header, near, next_nearest, far, *flags):
    """Where the goods of FAR go, if NEAR and the bin behind it are empty and the table says this of the three."""
    table = f"Bin;Empty;{header}\n{NEAR};x;{near}\nA1-2-1;x;{next_nearest}\n{FAR};;{far}\n"
    done = slot(export([("HOT", FAR)] * 3), *flags, bins=table)
    return [target for _, target in pairs(done)], done.notes


@pytest.mark.parametrize(
    ("header", "bad", "good"),
    [
        ("Locked", "TRUE", "FALSE"),
        ("Einlagerungssperre", "X", ""),
        ("Block Movement", "Inbound", " "),
        ("Blocked since", "02.03.2026", "00.00.0000"),
        ("Hold reason", "rack hit", "-"),
        ("Is Active", "0", "1"),
        ("Bin Active", "no", "yes"),
        ("Aktiv", "", "X"),
        ("Not usable", "Y", "N"),
        ("Bin Status", "Damaged", "Available"),
        ("Estado", "90", "10"),
    ],
)
def test_no_goods_go_into_a_blocked_bin_or_out_of_one(slot, header, bad, good):
    assert targets(slot, header, bad, good, good)[0] == ["A1-2-1"]
    moved, notes = targets(slot, header, good, good, bad)
    assert not moved
    assert f'such as "{FAR}", and stay there' in notes


@pytest.mark.parametrize("header", ["Temp. Range", "Gefahrstoffklasse", "Max Weight (kg)", "Pick Zone", "Storage Type"])
def test_every_column_that_restricts_counts(slot, header):
    assert targets(slot, f"Bin Type;{header}", "shelf;one", "shelf;two", "Shelf;TWO")[0] == ["A1-2-1"]


def test_an_unknown_column_that_may_restrict_is_warned_of_and_can_be_read(slot):
    table = "Kind;Säilytys", "shelf;kuiva", "shelf;kylmä", "shelf;kylmä"
    assert 'may change the answer: "Säilytys"' in targets(slot, *table)[1]
    assert targets(slot, *table, "--column", "bins.restriction=Säilytys")[0] == ["A1-2-1"]


def test_columns_that_restrict_nothing_are_passed_over_without_a_warning(slot):
    rows = "s;A1;A;3;1;no", "s;A1;B;3;2;no", "s;A11;B;33;2;no"
    moved, notes = targets(slot, "Kind;Row;ABC Class;Item Price;Last Count;Blocked", *rows)
    assert (moved, "Warning" in notes) == ([NEAR], False)


def test_a_temperature_that_only_the_export_gives_is_warned_of(slot):
    content = export([("HOT", FAR, "chilled"), ("COLD", NEAR, "dry")]).replace("Bin\n", "Bin,Temperature\n")
    assert 'bins that differ in "Temperature"' in slot(content).notes


def test_a_printed_list_of_bins_is_read_without_its_titles_and_totals(slot):
    page = "Bin list page {}\nBin,Kind,Empty\n-----,-----,-----\n{},shelf,{}\n"
    done = slot(export([("HOT", FAR)]), bins=page.format(1, NEAR, "yes") + page.format(2, FAR, "") + "Total,2,1\n")
    assert pairs(done) == {(FAR, NEAR)}


def test_the_goods_of_two_warehouses_are_not_slotted_together(slot):
    content = export([("HOT", FAR, "North"), ("WARM", FAR, "South"), ("COLD", NEAR, "North")])
    content = content.replace("Bin\n", "Bin,Plant\n")
    done = slot(content)
    assert (done.status, '"Plant" names 2 warehouses' in done.notes) == (2, True)
    assert pairs(slot(content, "--column", "building=none"))


def test_days_that_could_be_months_are_asked_about(slot):
    content = export(*[USUAL] * 4, date="{:02}/03/2026")
    assert "--date-order" in slot(content).notes
    assert slot(content, "--date-order", "dmy").result["measured"]["days"] == ["2026-03-03", "2026-03-04"]


def test_a_line_off_the_layout_is_left_out_and_counted(slot):
    done = slot(export([*USUAL, ("LOST", "Z9-1-1")]))
    assert (done.status, list(done.rejected), len(pairs(done))) == (3, [6], 2)


def test_of_a_long_history_only_the_latest_days_count(slot, monkeypatch):
    monkeypatch.setattr(days, "MOST_LINES_TO_LEARN", 12)
    monkeypatch.setattr(days, "MOST_LINES_TO_MEASURE", 8)
    result = slot(export(*[USUAL] * 12)).result
    assert [int(day[-2:]) for day in result["learnt_on"] + result["measured"]["days"]] == [8, 9, 10, 11, 12]


def test_an_items_name_stays_text(slot, tmp_path):
    slot(export([("=1+1<script>", FAR)] * 3 + USUAL[3:]), "--out", "moves.csv", "--report", "page.html")
    assert "'=1+1<script>" in (tmp_path / "moves.csv").read_text()
    assert "=1+1&lt;script&gt;" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize("seed", range(20))
def test_the_rule_begins_with_the_best_swap_of_all(seed):
    luck = random.Random(seed)
    bins = [Bin(str(number), luck.choice("ab")) for number in range(12)]
    picks, away = ({each.location: luck.randrange(30) for each in bins} for _ in range(2))

    def gain(one, other):
        return (picks[one] - picks[other]) * (away[one] - away[other])

    first, second = by_the_rule(bins, picks, away, 3)
    assert second == Move(first.target, first.source, 1)
    alike = [(one.location, other.location) for one, other in combinations(bins, 2) if one.kind == other.kind]
    assert gain(first.source, first.target) == max(gain(*pair) for pair in alike)


@pytest.mark.parametrize(
    ("codes", "levels"),
    [
        ({"R1-1-A": 1, "R1-1-B": 1, "R1-10-A": 2}, ["a", "b", "a"]),
        ({"A01101": 1, "A01201": 1, "A02101": 2}, ["101", "201", "101"]),
        ({"A11": 1, "A12": 2, "A21": 3}, ["", "", ""]),
    ],
)
def test_a_listed_codes_level_is_what_follows_its_place(codes, levels):
    floor = {"aisles": [{"name": "A", "x": 0}], "cross_aisles": [0, 9], "depot": {"x": 0, "y": 0}}
    listed = {code: {"aisle": "A", "y": y} for code, y in codes.items()}
    layout = decode_layout(json.dumps(floor | {"locations": listed}).encode())
    assert list(levels_of(list(codes), layout, locations_of(prepare(layout))).values()) == levels


def test_the_example_gives_a_list_that_can_be_followed_and_a_report_that_fits_a_phone(command, browser, tmp_path):
    (tmp_path / "site.toml").write_text("moves = 6\ncart-orders = 6\nwork-limit = 100000\npickers = 3\n")
    flags = ["slot", EXAMPLES / "history.csv", "--layout", EXAMPLES / "floor.toml", "--settings", "site.toml"]
    flags += ["--bins", EXAMPLES / "bin-kinds.csv", "--speed", 1, "--minutes-per-move", 4]
    done = command(*flags, "--out", "moves.csv", "--report", "page.html")
    assert (done.status, done.printed) == (0, command(*flags).printed)
    assert "less walking on later days" in done.printed

    table = {row["Bin"]: row for row in csv.DictReader((EXAMPLES / "bin-kinds.csv").read_text().splitlines())}
    moves = list(csv.DictReader((tmp_path / "moves.csv").read_text("utf-8-sig").splitlines()))
    goods = Counter({code: 1 for code, row in table.items() if not row["Empty"]})
    for move in moves:
        assert table[move["from bin"]]["Kind"] == table[move["to bin"]]["Kind"]
        goods[move["from bin"]] -= 1
        assert bool(goods[move["to bin"]]) == ("aside" in move["how"])
        goods[move["to bin"]] += 1
    assert set(goods.values()) == {0, 1}

    page = browser.new_page(viewport={"width": 360, "height": 700})
    page.goto((tmp_path / "page.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator(".map svg").count() == 2
    assert page.locator(".curve circle.ours").count() == page.locator(".figures tr").count() - 2
    assert page.locator(".moves tbody tr").count() == len(moves)
