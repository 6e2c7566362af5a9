"""What `solve` says of a request with `slotting`."""

import csv
import json
import re

import pytest

from support.cases import block

FLOOR = block([0], [0, 50]) | {"locations": {f"A-{y:02}": {"aisle": "A1", "y": y} for y in (3, 7, 25)}}
BINS = [{"location": "A-03", "empty": True}, {"location": "A-25"}]
# The walks are 50 and 14, and 6 and 14 after the one move. On one cart they are 50, and then 14.
LISTS = [{"id": name, "picks": [{"id": "1", "location": code}]} for name, code in (("far", "a-25"), ("stays", "A-07"))]
HISTORY = {"id": "history", "layout": FLOOR, "slotting": {"moves": 4, "bins": BINS}}


@pytest.fixture
def solve(command, tmp_path):
    def run(*requests, flags=()):
        (tmp_path / "requests.json").write_text(json.dumps(requests))
        return command("solve", "requests.json", "--concurrency", 1, *flags).printed

    return run


@pytest.mark.parametrize(
    ("work", "before", "after"), [({"pick_lists": LISTS}, 64, 20), ({"orders": LISTS, "cart": {"orders": 2}}, 50, 14)]
)
def test_the_summary_names_the_moves_and_every_other_way_is_before_them(solve, work, before, after):
    printed = solve(HISTORY | work)
    assert re.search(r"\n1 +A-25 +A-03\n", printed)
    assert f"falls from {before}.0 to {after}.0" in printed
    assert re.search(rf"walked in bin order +{before}\.0", printed)
    assert not re.search("(?i)nothing saved|grouping alone|Today", printed)


def test_the_moves_saving_is_of_the_requests_that_have_moves(solve):
    printed = solve(HISTORY | {"pick_lists": LISTS}, {"id": "plain", "layout": FLOOR, "pick_lists": LISTS})
    assert "walk of 1 request falls from 64.0 to 20.0" in printed
    assert re.search(r"\nhistory +1 +A-25 +A-03\n", printed)
    assert re.search(r"walked in bin order +128\.0", printed)


def test_where_no_move_helps_the_summary_says_so(solve):
    assert "No move was found" in solve(HISTORY | {"pick_lists": LISTS[1:]})


def test_the_rows_have_the_bins_that_the_routes_go_to(solve, tmp_path):
    solve(HISTORY | {"pick_lists": LISTS}, flags=["--out", "rows.csv"])
    rows = csv.DictReader((tmp_path / "rows.csv").read_text("utf-8-sig").splitlines())
    assert [(row["location"], row["note"]) for row in rows] == [("A-03", "once moved from a-25"), ("A-07", "")]


def test_the_report_lists_the_moves_and_draws_the_routes_after_them(solve, browser, tmp_path):
    solve(HISTORY | {"pick_lists": LISTS}, flags=["--report", "report.html"])
    page = browser.new_page()
    page.goto((tmp_path / "report.html").as_uri())
    first_page = page.locator("#first-page").inner_text()
    assert "Pickers walk 64.0 today, and would walk 20.0" in first_page
    assert "later days will save less" in first_page and "nothing is saved" not in first_page
    assert page.locator("#moves td").all_inner_texts() == ["1", "A-25", "A-03"]
    assert "A-03" in page.locator("#chosen td.location").inner_text()
    assert "saves" not in page.locator("#route").inner_text()
    page.close()
