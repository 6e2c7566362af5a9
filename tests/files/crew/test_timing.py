from datetime import date, datetime

import pytest

from support.tables import workbook

PACE = ["--speed", 1, "--seconds-per-line", 598, "--pickers", 1]  # An order at A1-01 takes ten minutes.


@pytest.fixture
def plan(solve_table):
    def run(cells, start, *flags):
        content = "Order;Bin;Due\n" + "".join(f"S{at};A1-01;{cell}\n" for at, cell in enumerate(cells, 1))
        return solve_table(content, *PACE, "--due-column", "Due", *(["--start-time", start] if start else []), *flags)

    return run


def minutes_late(done):
    assert done.status == 0, done.notes
    return {each["id"]: each["seconds"] / 60 for each in done.result.get("late") or ()}


@pytest.mark.parametrize(
    ("cells", "start", "late"),
    [
        (["2027-05-18T07:04:00Z"], "2027-05-18T09:00+02:00", {"S1": 6}),
        (["1810623840"], "2027-05-18T09:00+02:00", {"S1": 6}),
        (["2027-05-18T09:04+02:00"], "2027-05-18T07:00Z", {"S1": 6}),
        (["2027-05-18T23:04Z"], "08:00+09:00", {"S1": 6}),
        (["2027-03-28T03:02+02:00"], "2027-03-28T01:55+01:00", {"S1": 3}),
        (["2027-03-28 03:02"], "2027-03-28 01:55 Europe/Rome", {"S1": 3}),
        (["2027-10-31T02:05+01:00"], "2027-10-31T02:50+02:00", {}),
        (["2027-05-17 17:00", "2027-05-18 12:00"], "2027-05-18 09:00", {"S1": 16 * 60 + 10}),
        (["2027-05-19 00:40"], "2027-05-18 21:00", {}),
        (["18.05.2027 00:00", "19.05.2027 00:00"], "2027-05-18 23:55", {"S1": 5}),
        (["5/18/2027 12:00:00 AM"], "2027-05-18 09:00", {}),
        (["2027-05-19 00:00", "2027-05-19 11:00"], "2027-05-18 23:55", {"S1": 5}),
        (["46526", "46526.5"], "2027-05-18 23:55", {"S1": 5}),
        (["0.25", "0.625"], "05:55", {"S1": 5}),
        (["0.25", "1.30"], "00:20", {"S1": 5}),
        (["06/05/2027 09:04", "18/05/2027"], "2027-05-06 09:00", {"S1": 6}),
        (["06/05/2027 09:04"], "2027-05-06 09:00", {"S1": 6}),
        (["06/05/2027 09:04"], "2027-06-05 09:00", {"S1": 6}),
        (["2027-05-06 09:04"], "06/05/2027 09:00", {"S1": 6}),
    ],
)
def test_lateness_is_the_time_that_really_passes(plan, cells, start, late):
    assert minutes_late(plan(cells, start)) == late


@pytest.mark.parametrize(
    ("cells", "start", "asked"),
    [
        (["2027-05-17 17:00", "2027-05-18 12:00"], "09:00", '--start-time "2027-05-18 09:00"'),
        (["2027-05-17", "2027-05-18"], None, "from 2027-05-17 to 2027-05-18"),
        (["2027-05-19 00:40"], "21:00", '--start-time "2027-05-18 21:00"'),
        (["2027-05-18T07:04Z"], "2027-05-18 09:00", "are in UTC"),
        (["2027-05-18 07:04"], "2027-05-18T05:00Z", "start is in UTC"),
        (["2027-05-18T07:04Z", "2027-05-18 12:00"], "2027-05-18T09:00+02:00", "some have none"),
        (["2027-03-28T01:30+01:00", "2027-03-28T03:30+02:00"], "01:00", "several offsets"),
        (["06/05/2027 09:04"], "09:00", 'row 2: "Due" is "06/05/2027 09:04", which is 2027-05-06 or 2027-06-05'),
        (["06/05/2027 09:04"], "2027-05-20 09:00", "--date-order"),
    ],
)
def test_what_is_in_doubt_is_asked_for(plan, cells, start, asked):
    done = plan(cells, start)
    assert (done.status, done.printed) == (2, "") and asked in done.notes


def test_the_order_of_day_and_month_holds_for_the_column_and_the_start(plan):
    assert minutes_late(plan(["06/05/2027 09:04"], "06/05/2027 09:00", "--date-order", "mdy")) == {"S1": 6}
    assert list(plan(["05/18/2027", "18/05/2027"], "09:00", "--date-order", "mdy").rejected) == [3]


@pytest.mark.parametrize(
    ("cell", "start", "warning"),
    [
        ("11:00", None, "only if the pickers begin at 08:00"),
        ("2027-05-18 11:00", "09:00", "only if the pickers begin at 2027-05-18 09:00"),
        ("07:00", "15:00", "07:00, are taken as tomorrow's"),
        ("2027-05-18T11:00+02:00", "2027-05-18 09:00", "taken to be in UTC+02:00"),
    ],
)
def test_an_assumption_is_a_warning_in_the_summary_and_the_report(plan, command, tmp_path, cell, start, warning):
    plan([cell], start)
    flags = [*PACE, "--due-column", "Due", "--report", "plan.html", *(["--start-time", start] if start else [])]
    assert warning in command("solve", "lines.csv", "--layout", "floor.toml", *flags).notes
    assert warning.split("'")[0] in (tmp_path / "plan.html").read_text()


def test_times_are_printed_on_the_sites_clock(plan, command):
    plan(["2027-05-18T07:04Z"], None)
    flags = [*PACE, "--due-column", "Due", "--start-time", "2027-05-18T09:00+02:00"]
    assert "back at 2027-05-18 09:10:00" in command("solve", "lines.csv", "--layout", "floor.toml", *flags).printed


@pytest.mark.parametrize(("other", "late"), [(datetime(2027, 5, 19, 11), {"S1": 5}), (date(2027, 5, 20), {})])
def test_in_a_workbook_midnight_is_a_time_among_times_and_a_date_among_dates(solve_table, other, late):
    content = workbook([["Order", "Bin", "Due"], ["S1", "A1-01", datetime(2027, 5, 19)], ["S2", "A1-01", other]])
    flags = ["--due-column", "Due", "--start-time", "2027-05-18 23:55"]
    assert minutes_late(solve_table(content, *PACE, *flags, name="lines.xlsx")) == late


@pytest.mark.parametrize("column", ["Ship date", "Ship time"])
def test_a_date_and_a_time_may_stand_in_two_columns(solve_table, column):
    content = "Order,Bin,Entry time,Ship date,Ship time\nS1,A1-01,5:00,2027-05-18,9:04\nS2,A1-01,5:00,2027-05-19,9:00\n"
    done = solve_table(content, *PACE, "--due-column", column, "--start-time", "2027-05-18 09:00")
    assert minutes_late(done) == {"S1": 6}


def test_an_overdue_wave_gets_a_day_of_its_own_only_in_a_file_of_past_days(solve_table):
    content = "Order,Order date,Bin,Due\nS1,2027-05-17,A1-01,2027-05-17 17:00\nS2,2027-05-18,A1-01,2027-05-18 12:00\n"
    flags = [*PACE, "--due-column", "Due", "--cart-orders", 2, "--start-time", "09:00"]
    assert '"Pick date"' in solve_table(content, *flags).notes
    past = solve_table(content.replace("Order date", "Pick date"), *flags)
    assert (past.status, past.printed.count('"late":[]')) == (0, 2), past.notes
