import json

import pytest

from pickroute.files.checking import settings_for
from pickroute.files.crew.reading import read_crew
from pickroute.files.crew.shifts import pickers_at
from pickroute.files.notes import InputError, Notes
from pickroute.files.source import Source
from pickroute.files.times.site_clock import SiteClock
from pickroute.jobs.routing.carry_over import make_independent
from support.tables import job_of, written

HOUR = 3600
PACE = ["--speed", 1, "--seconds-per-line", HOUR - 4]  # A walk to A1-02 then takes an hour.
TWO = "Order,Bin\nS,A1-02\nT,A1-02\n"
TWO_DAYS = "Order,Pick date,Bin\nS,2025-05-12,A1-02\nT,2025-05-13,A1-02\n"


@pytest.fixture
def hours(tmp_path):
    def read(table, now):
        (tmp_path / "crew.csv").write_text(table)
        (picker,) = pickers_at(
            read_crew(Source(tmp_path / "crew.csv"), settings_for("plan", {}), Notes()).on(None),
            SiteClock(None, None, now * HOUR),
        )
        times = [picker.available_at, picker.until, *(time for span in picker.breaks for time in span)]
        return [time and time / HOUR for time in times]

    return read


@pytest.fixture
def with_crew(solve_table, tmp_path):
    def solve(lines, crew, *flags):
        (tmp_path / "crew.csv").write_text(f"Name,From,Until,Breaks\n{crew}\n")
        return solve_table(lines, "--crew", "crew.csv", *PACE, *flags)

    return solve


def turns(done):
    routes = [route for line in done.printed.splitlines() for route in json.loads(line)["routes"] if "picker" in route]
    return sorted((x["picker"], x["begins_at"] / HOUR % 24, x["ends_at"] / HOUR % 24) for x in routes)


@pytest.mark.parametrize(
    "table",
    [
        "Name,From,Until,Breaks\nIda,07:00,15:30,09:00-09:15; 13:00-13:30",
        'Picker,Shift start,Shift end,Breaks\nIda,7,3:30 pm,"9 to 9.15, 1-1:30pm"',
        "Employee,Shift,Break 1,Lunch\nIda,7am-3:30pm,9:00 (15 min),13h00 \u2013 13h30",
        "Name,Start,End,Break,Lunch start,Lunch end\nIda,0700,1530,0900-0915,13:00,13:30",
        "Mitarbeiter;Von;Bis;Pausen\nIda;7 Uhr;15.30;9:00 bis 9:15 und 13:00 bis 13:30",
        "Name,Hours,Break\nIda,07:00-13:00 / 13:30-15:30,09:00-09:15",
        "Name,Hours,Break\n----,----,----\nIda,7-15:30,9-9:15 & 13-13:30\nTotal,8.5,",
    ],
)
def test_a_shift_is_read_as_people_type_it(hours, table):
    assert hours(table, 6) == [7, 15.5, 9, 9.25, 13, 13.5]


@pytest.mark.parametrize(
    ("row", "now", "expected"),
    [
        ("22:00,06:00,01:30-02:00", 21, [22, 30, 25.5, 26]),
        ("22:00,06:00,01:30-02:00", 1, [1, 6, 1.5, 2]),
        ("22:00,06:00,23:45-00:15", 0, [0, 6, -0.25, 0.25]),
        ("10:30,14:00,09:00-09:15", 10, [10.5, 14]),
        ("06:00,09:00,", 10, [10, 9]),
        ("06:00,14:00,", 23, [30, 38]),
        (",,12:00-12:30", 10, [10, None, 12, 12.5]),
    ],
)
def test_a_picker_works_the_shift_that_is_under_way_or_next(hours, row, now, expected):
    assert hours(f"Name,From,Until,Breaks\nIda,{row}", now) == expected


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("Ida,9,5,", "row 2: the shift .* over 16 hours"),
        ("Ida,9,17,12:30-1:00", "row 2: a break .* over 8 hours"),
        ("Ida,9,17,1:00-1:30", "row 2: the break .* far from the shift"),
        ("Ida,9,17,12:00", 'row 2: "Breaks" is "12:00", which is no span'),
        ("Ida,9,17,3E+01", 'row 2: "Breaks" is "3E'),
        ("Ida,soon,17,", 'row 2: "From" is "soon"'),
        ("Ida,9,12,\nJ\x07o,13,17,", "row 3: the picker needs a name"),
    ],
)
def test_a_slip_in_the_crew_is_refused_with_its_row(hours, rows, cause):
    with pytest.raises(InputError, match=cause):
        hours(f"Name,From,Until,Breaks\n{rows}", 8)


@pytest.mark.parametrize("start", ["10:00", "2025-03-30 10:00 Europe/Rome"])
def test_only_open_lines_are_planned_and_work_pauses_for_a_break(with_crew, start):
    lines = "Order,Bin,Status\nR,A1-02,Picked\nS,A1-02,Picking\nT,A1-02,Open\n"
    done = with_crew(lines, "Ida,10:30,14:00,11:00-11:30\nJo,06:00,09:00,", "--start-time", start, "--due", "11:45")
    assert turns(done) == [("Ida", 10.5, 12)]
    assert done.result["late"] == [{"id": "T", "seconds": 900}]


def test_with_no_start_a_night_begins_with_its_first_picker_and_the_verdict_says_so(with_crew):
    flags = TWO, "Ida,22:00,23:30,\nJo,01:00,06:00,", "--due", "05:00"
    assert turns(with_crew(*flags)) == [("Ida", 22, 23), ("Jo", 1, 2)]
    printed = with_crew(*flags, "--no-json").printed
    assert "on time only if" in printed and "Nothing is late" not in printed


@pytest.mark.parametrize("way", [[], ["--cart-orders", 1]], ids=["lists", "carts"])
@pytest.mark.parametrize(("until", "left"), [("11:30", 1), ("09:00", 2)])
def test_what_fits_no_shift_shows_everywhere(with_crew, tmp_path, way, until, left):
    flags = ["--start-time", "10:00", "--due", "15:00", "--no-json", "--out", "out.tsv", "--report", "out.html"]
    done = with_crew(TWO, f"Ida,06:00,{until},", *flags, *way)
    assert (done.status, "Nothing is late" in done.printed) == (3, False)
    assert done.printed.count("unassigned") == left + 1
    assert sum(row[-1].startswith("unassigned") for row in written(tmp_path / "out.tsv")) == left
    page = (tmp_path / "out.html").read_text()
    assert f'"unassignedCount":{left}' in page
    assert ("needed 2 pickers" if left == 1 else "With any number of pickers") in page


def test_only_a_plain_header_or_a_flag_holds_an_order_until_its_release(with_crew):
    def begins(header, cells, *flags):
        return turns(with_crew(f"Order,Bin,{header}\nS,A1-02,{cells}\n", "Ida,,,", "--start-time", "10:00", *flags))[0][
            1
        ]

    assert [begins("Released", "12:00"), begins("Released", "02:00"), begins("Created", "12:00")] == [12, 10, 10]
    assert begins("Created", "2025-05-12 12:00", "--column", "released_at=Created") == 12
    assert begins("Release date,Release time", "2025-05-12,12:00") == 12


def test_both_halves_of_a_due_time_count_as_read(with_crew):
    done = with_crew("Order,Bin,Ship date,Ship time\nS,A1-02,2025-05-12,12:00\n", "Ida,,,", "--column", "due=Ship date")
    assert 'due = "Ship time"' in done.notes and "Not read" not in done.notes


def test_cart_numbers_run_on_over_the_waves(solve_table):
    done = solve_table("Order,Wave,Bin\nS,1,A1-02\nT,1,A1-02\nU,2,A1-02\n", "--cart-orders", 1, "--first-cart", 7)
    ids = [route["id"] for line in done.printed.splitlines() for route in json.loads(line)["routes"]]
    assert ids == ["cart-7", "cart-8", "cart-9"]


def test_a_picker_who_is_still_out_keeps_the_next_days_break(with_crew):
    flags = ["--start-time", "06:00", "--seconds-per-line", 24.5 * HOUR - 4]
    assert turns(with_crew(TWO_DAYS, "Ida,,,07:30-08:00", *flags)) == [("Ida", 6, 7), ("Ida", 7, 8)]


def test_days_that_are_fetched_later_cannot_overlap(solve_table, tmp_path):
    solve_table(TWO_DAYS)
    job = job_of(tmp_path / "lines.csv", layout=tmp_path / "floor.toml", pickers=1, speed=1)
    make_independent(job)
    first, second = (request.pickers[0] for request in job.requests)
    assert (first.until, second.until) == (second.available_at, None)


def test_the_date_order_settles_the_day_of_a_wave(solve_table):
    lines = "Order,Pick date,Bin\nS,05/06/2025,A1-02\nT,05/07/2025,A1-02\n"
    assert "2025-07-05" in solve_table(lines, "--cart-orders", 2, "--date-order", "dmy", "--no-json").printed


def test_flags_overrule_a_crew_and_a_switch_in_the_settings(solve_table, tmp_path):
    (tmp_path / "crew.csv").write_text("Name\nIda\n")
    (tmp_path / "site.toml").write_text('crew = "crew.csv"\nspeed = 1\ninclude-path = true\n')
    for flags, expected in [([], ("Ida", True)), (["--pickers", 1, "--no-include-path"], ("picker-1", False))]:
        route = solve_table(TWO, "--settings", "site.toml", *flags).result["routes"][0]
        assert (route["picker"], "path" in route) == expected


def test_columns_knows_a_crew(command, tmp_path):
    (tmp_path / "crew.csv").write_text("Name,Leaves\nIda,12:00\n")
    done = command("columns", "crew.csv", "--table", "crew", "--json")
    assert [each["role"] for each in done.result["read"]] == ["name", "until"]


def test_an_empty_bin_is_passed_over_and_a_note_says_that_lines_under_way_draw_no_stock(with_crew, tmp_path):
    (tmp_path / "stock.csv").write_text("Item,Bin,Qty\nSOAP,A1-02,0\nSOAP,A1-07,1\n")
    done = with_crew("Order,Item,Status\nS,SOAP,Picking\nT,SOAP,Open\n", "Ida,6,14,", "--stock", "stock.csv")
    assert done.routes == {"T": (14, [3])}
    assert "under way draw no stock" in done.notes
