"""Times that are far off or odd, in the summary, the rows and the report."""

import json

import pytest

from pickroute.jobs.routing.times import clock, span
from support.cases import block

MORNING, FAR = 1_800_000_000, 10**11


def day(pickers, **odd):
    """Three lists of 100 s each. The last gets the odd times."""
    lists = [{"id": name, "picks": [{"id": "1", "aisle": "A1", "y": 50}], "released_at": MORNING} for name in "abc"]
    lists[-1] |= odd
    pickers = [{"id": f"P{number}", "available_at": MORNING} | each for number, each in enumerate(pickers)]
    floor = block([0], [0, 60])
    return {"id": "day", "layout": floor, "pick_lists": lists, "pickers": pickers, "pace": {"speed": 1}}


@pytest.mark.parametrize(
    ("seconds", "text"),
    [
        (253_402_300_799, "9999-12-31 23:59:59"),
        (253_402_300_800, "70389528:00:00"),
        (-2_208_988_800, "1900-01-01 00:00:00"),
        (-FAR, "-27777777:46:40"),
    ],
)
def test_every_time_can_be_written(seconds, text):
    assert clock(seconds) == text


def test_a_long_span_is_in_days():
    assert (span(99 * 3600), span(FAR)) == ("99 h 00 min", "1,157,407 days")


@pytest.mark.parametrize(
    ("request_", "bars"),
    [
        (day([{}], due=FAR), 3),
        (day([{}], due=-FAR), 3),
        (day([{}], released_at=FAR), 2),
        (day([{"available_at": 0, "until": FAR}]), 3),
        (day([{}, {"available_at": -FAR, "until": 1 - FAR}]), 3),
    ],
)
def test_a_far_time_does_not_squeeze_the_timeline(command, browser, tmp_path, request_, bars):
    (tmp_path / "day.json").write_text(json.dumps(request_))
    done = command("solve", "day.json", "--work-limit", 100, "--out", "rows.csv", "--report", "report.html")
    assert done.status == 0
    page = browser.new_page()
    page.goto((tmp_path / "report.html").as_uri())
    widths = page.locator("#timeline .route").evaluate_all("(bars) => bars.map((bar) => parseFloat(bar.style.width))")
    assert len(widths) == bars and min(widths) > 25
    assert ("Not drawn: 1 other route" in page.locator("#timeline").inner_text()) == (bars < 3)
    page.close()
