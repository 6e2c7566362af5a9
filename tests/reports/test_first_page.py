"""The manager's figure: in hours and money, for a year, by its causes, and against today's floor."""

import html
import re
from datetime import date, timedelta

import pytest

from support.tables import job_of

FLOOR = 'aisles = "A1..A12"\naisle_spacing = 3\nbays = 10\nbay_width = 1\ncross_aisle_width = 1\n'
FLOOR += 'pattern = "{aisle}-{bay}"\n'
FAR_DEPOT = FLOOR + '[depot]\naisle = "A1"\noffset = 5\n'  # Each trip is 10 longer.
# Alone, these walk 18 + 38 + 20 + 40. Paired in turn they walk 56 + 58, and at best 20 + 40.
LINES = ["S1,A1-09", "S2,A7-01", "S3,A1-10", "S4,A7-02"]
ORDERS = "Order,Bin\n" + "\n".join(LINES)
PAIRS = ["--cart-orders", 2]
PACE = ["--speed", 0.01]  # The 54 that pairing saves take an hour and a half.
MONEY = [*PAIRS, *PACE, "--hourly-cost", 20]


def on_carts_of_two(lines):
    """Each order shares its cart with a twin."""
    return "Cart,Order,Bin\n" + "".join(f"C{at},{line}\nC{at},T{line}\n" for at, line in enumerate(lines))


def on_days(days):
    dates = [date(2027, 1, 4) + timedelta(day) for day in days]
    return "Pick Date,Order,Bin\n" + "\n".join(f"{day},{day}{line}" for day in dates for line in LINES)


@pytest.fixture
def solve(command, tmp_path):
    def run(lines, *flags, today=None, floor=FLOOR):
        for name, text in {"lines.csv": lines, "floor.toml": floor, "today.toml": today or ""}.items():
            (tmp_path / name).write_text(text)
        flags += ("--today-layout", "today.toml") * bool(today)
        return command("solve", "lines.csv", "--layout", "floor.toml", "--concurrency", 1, *flags)

    return run


@pytest.fixture
def first_page(solve, tmp_path):
    def text(lines, *flags, **floors):
        solve(lines, *flags, "--report", "report.html", **floors)
        page = re.search('<section id="first-page".*?</section>', (tmp_path / "report.html").read_text(), re.DOTALL)[0]
        return " ".join(html.unescape(re.sub("<svg.*?</svg>|<.*?>", " ", page)).split())

    return text


def test_without_a_pace_the_figure_is_the_share_of_walking_and_says_how_to_get_hours(first_page):
    page = first_page(ORDERS, *PAIRS)
    assert page.startswith("lines 47.4% less walking Pickers walk 114.0 today, and would walk 60.0. For hours, give")
    assert "Today's carts are taken to be as large" in page


def test_the_figure_is_in_hours_and_in_money_for_the_period_and_for_a_year(first_page):
    page = first_page(on_days([0, 1]), *MONEY)
    assert page.startswith("lines 3.00 hours of picking saved in 2 days") and "%" not in page
    assert "60.00 saved in 2 days, at 20 an hour about 7,500 saved in a year, which is 375 hours" in page
    assert "A year is 250 such days: 5 a week for 50 weeks, which is assumed" in page


@pytest.mark.parametrize(
    ("days", "flags", "year", "basis"),
    [
        ([0, 2, 4, 7], [], "4,500", "150 such days: 3 a week, as in the file, for 50 weeks"),
        ([0], ["--days-a-year", 300], "9,000", "300 such days: as --days-a-year says"),
    ],
)
def test_a_year_follows_the_files_whole_weeks_or_the_flag(solve, days, flags, year, basis):
    printed = solve(on_days(days), *MONEY, *flags).printed
    assert f"about {year} saved in a year" in printed and basis in printed


WEEKDAYS = [0, 1, 2, 3, 4]
FORTNIGHT = [*WEEKDAYS, 7, 8, 9, 10, 11]


def with_single_lines(days, singles, copies=1):
    """A table of full days, each with `copies` of the lines, and of days that have one line."""
    rows = [(day, f"{copy}-{line}") for day in days for copy in range(copies) for line in LINES]
    rows += [(day, LINES[0]) for day in singles]
    return "Pick Date,Order,Bin\n" + "\n".join(f"{date(2027, 1, 4) + timedelta(x)},{x}-{line}" for x, line in rows)


@pytest.mark.parametrize(
    ("lines", "days", "year", "named"),
    [
        (with_single_lines(FORTNIGHT, [-3650, 365]), 10, 250, "2 stray dates .*: 2017-01-06, 2028-01-04"),
        (with_single_lines(FORTNIGHT, [-6]), 10, 250, "1 stray date"),
        (with_single_lines([0, 1], [-1, -3, -10], 3), 2, 250, "3 stray dates"),
        (with_single_lines(FORTNIGHT, [5], 3), 10, 250, "1 stray date .*: 2027-01-09"),
        (on_days(FORTNIGHT + [154 + day for day in FORTNIGHT]), 20, 250, "gap between 2027-01-15 and 2027-06-07"),
        (on_days([0, 30, 61, 400]), 4, 250, "gap between 2027-01-04 and 2027-02-03, like 2 others,"),
        (with_single_lines(FORTNIGHT, [5, 12], 3), 12, 300, None),
        (on_days(day for day in range(0, 371, 7) if day not in (203, 210)), 51, 50, None),
    ],
    ids=[
        "either end",
        "a week before",
        "old orders",
        "one odd day",
        "two months",
        "samples",
        "Saturdays",
        "a year with holidays",
    ],
)
def test_stray_dates_and_gaps_do_not_distort_the_year_and_are_named(solve, lines, days, year, named):
    done = solve(lines, *PACE, "--hourly-cost", 20)
    assert f"The file has {days} days" in done.printed and f"A year is {year} such days" in done.printed
    assert bool(re.search(named or "stray|gap between", done.printed + done.notes)) == bool(named)


def test_a_stray_date_leaves_the_money_for_a_year_about_as_it_was(solve):
    printed = solve(with_single_lines(WEEKDAYS, [-365]), *MONEY).printed
    assert "about 7,140 saved in a year" in printed and "4.8% of orders with no date or a stray one" in printed


def test_a_stray_date_is_named_in_the_json_too_and_once_on_the_terminal(solve):
    for flags in ([], ["--report", "report.html"]):
        done = solve(with_single_lines(WEEKDAYS, [-365]), *PACE, "--hourly-cost", 20, "--json", *flags)
        assert [each["code"] for each in done.result["warnings"]] == ["stray_dates"]
        assert done.notes.count("stray date") == 1


def test_a_file_without_days_gets_no_year(solve):
    printed = solve(ORDERS, *MONEY).printed
    assert "In money: 30.00 saved on these orders, at 20 an hour.\nThere is no figure for a year" in printed


def test_orders_without_a_date_do_not_swell_the_year(solve):
    printed = solve(on_days([0]) + "".join(f"\n,{line}" for line in LINES), *MONEY).printed
    assert "60.00 saved on these orders" in printed and "about 7,500 saved in a year" in printed


def test_a_loss_is_called_a_loss(first_page):
    page = first_page("Cart,Order,Bin\nC1,S1,A1-09\nC1,S2,A1-10\n", *PACE, "--hourly-cost", 20)
    assert page.startswith("lines 0.50 hours more picking on these orders") and "10.00 more on these orders" in page


def test_the_typical_trip_is_the_average_one_and_not_the_one_that_saves_most(first_page):
    lines = "Order,Bin\nS,A1-01\nT,A1-05\nT,A1-09\nU,A1-10\nU,A2-01\nU,A2-10\nU,A3-01\nU,A3-10\n"
    page = first_page(lines)
    assert page.count("18.0 for 2 picks; one of 3 trips") == 2 and "Both have the same picks" in page


def test_lines_that_were_left_out_and_late_orders_are_on_the_first_page(first_page):
    page = first_page(ORDERS + "\nS5,Z-99", *PAIRS, *PACE, "--pickers", 1, "--start-time", "6:00", "--due", "6:40")
    assert "Both sides leave out 1 line" in page and "2 orders late" in page


def test_users_text_stays_text(solve, tmp_path):
    solve(ORDERS, *PACE, "--report", "report.html", floor=FLOOR + 'unit = "<i>$$"')
    assert "<i>" not in (tmp_path / "report.html").read_text()


def test_the_saving_is_shared_between_the_floor_larger_carts_and_us(solve, first_page):
    shares = "25.6% from the new floor; 1.3% from larger carts; 34.6% from pickroute."
    printed = solve(on_carts_of_two(LINES), "--cart-orders", 4, today=FAR_DEPOT).printed
    assert "61.5% less walking than the file's own carts, walked in bin order, on today's floor" in printed
    assert f"Of the saving: {shares}" in printed
    page = first_page(on_carts_of_two(LINES), "--cart-orders", 4, today=FAR_DEPOT)
    assert shares.replace(";", " ").split() == page.partition("Of the saving:")[2].replace(";", " ").split()[:12]
    assert re.search("Today's floor (30|48).0 for 2 picks; one of 4 trips", page)


def test_a_worse_floor_takes_from_the_saving_and_both_floors_have_one_pace(solve):
    printed = solve(ORDERS, *PAIRS, floor=FAR_DEPOT + "[pace]\nspeed = 0.01", today=FLOOR + "[pace]\nspeed = 9").printed
    assert "Of the saving: -0.56 hours from the new floor; 1.50 hours from pickroute." in printed


def test_we_get_no_credit_for_joining_trips_that_the_site_had_grouped_well(solve):
    lines = on_carts_of_two(["S1,A1-09", "S2,A1-10", "S3,A7-01", "S4,A7-02"])
    assert "48.3% from larger carts; 0.0% from pickroute." in solve(lines, "--cart-orders", 4).printed


def test_bins_that_are_chosen_from_stock_are_walked_on_todays_floor_too(first_page, tmp_path):
    (tmp_path / "stock.csv").write_text("Item,Bin,Qty\nSOAP,A1-02,4\nSOAP,A5-02,4\n")
    page = first_page("Order,Item,Qty\nS,SOAP,3\n", "--stock", "stock.csv", today=FAR_DEPOT)
    assert "Pickers walk 14.0 today, and would walk 4.0." in page


@pytest.mark.parametrize(
    ("today", "flags", "message"),
    [
        (FLOOR.replace("A12", "A6"), [], r'today.toml lacks 2 places that the new floor has.*\n *location "A7-01"'),
        (FLOOR + 'unit = "ft"', [], 'today.toml is in "ft", and the new floor in "m"'),
        (FLOOR.replace("A12", "A8"), ["--closed", "A9"], "closed aisles hold on both floors. On today.toml, .*A9"),
        (FLOOR.replace("A12", "A8"), ["--end", "A9-01"], "--start and --end hold on both floors. On today.toml"),
        (FLOOR, ["--report", "today.toml"], "would be overwritten"),
        (None, ["--hourly-cost", 20], "--hourly-cost needs --speed"),
        (None, ["--days-a-year", 200], "--days-a-year needs --hourly-cost"),
    ],
)
def test_what_does_not_fit_is_refused_before_any_routing(solve, today, flags, message):
    done = solve(ORDERS, *flags, today=today, floor=FLOOR + 'unit = "m"')
    assert (done.status, done.printed) == (2, "") and re.search(message, done.notes)


def test_a_code_that_neither_floor_has_is_only_left_out(solve):
    assert "1 rejected line" in solve(ORDERS + "\nS5,Z-99", today=FAR_DEPOT).printed


def test_a_saving_is_searched_by_work_and_not_by_the_clock_with_ids_and_submissions_as_they_were(solve, tmp_path):
    solve(ORDERS)

    def request(is_repeatable, **flags):
        given = {"layout": tmp_path / "floor.toml", "cart_orders": 2, "speed": 1} | flags
        return job_of(tmp_path / "lines.csv", is_repeatable, **given).requests[0]

    plain = request(False)
    for asked in (request(True), request(True, hourly_cost=20)):
        assert (asked.id, asked.work_limit, asked.time_limit) == (plain.id, 160_000, None)
    assert (plain.work_limit, request(True, time_limit=1).work_limit) == (None, None)
    assert request(True, work_limit=7).work_limit == 7
