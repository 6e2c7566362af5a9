"""Rosters as sites keep them. Unless a test says otherwise, the plan begins on Wednesday, 14 May 2025, at 06:00."""

import datetime
import json
from pathlib import Path

import pytest

from pickroute.files.crew.reading import read_crew
from pickroute.files.crew.shifts import pickers_at
from pickroute.files.notes import InputError, Notes
from pickroute.files.settings import Settings
from pickroute.files.source import Source
from pickroute.files.times.site_clock import SiteClock
from pickroute.jobs.routing.carry_over import make_independent
from support.tables import job_of, workbook

HOUR, WEDNESDAY = 3600, datetime.date(2025, 5, 14)
ONLY_IDA = {"Ida": [7, 15]}


def read(table, notes=None, **settings):
    content = table if isinstance(table, bytes) else table.encode()
    return read_crew(Source(Path("rota.csv"), content), Settings(**settings), notes or Notes())


def planned(table, now=6, day=WEDNESDAY, **settings):
    """Each picker's start, end and breaks, in hours; and the people in each warning, by its code."""
    notes, clock = Notes(), SiteClock(None, day, now * HOUR)
    midnight, hours = clock.start_seconds - clock.start, {}
    for each in pickers_at(read(table, notes, **settings).for_plan(clock), clock):
        times = [each.available_at, each.until, *(time for span in each.breaks for time in span)]
        hours[each.id] = [time and (time - midnight) / HOUR for time in times]
    return hours, {each.code: each.facts.get("names") for each in notes.warnings}


@pytest.mark.parametrize(
    "table",
    [
        "Team Member,Shift date,Start,End\nJo,2025-05-13,6,14\nIda,2025-05-14,7,15\nIda,2025-05-15,6,14",
        "Name;Datum;Beginn;Ende\nIda;14.05.2025;7;15\nJo;14.05.2025;00:00;00:00\nJo;15.05.2025;6;14",
        "Nom,Jour,Horaire\nJo,mardi 13/05,6h-14h\nIda,mercredi 14/05,7h-15h",
        "Name,Start,End\nIda,5/13/2025 6:00,5/13/2025 14:00\nIda,5/14/2025 7:00,5/14/2025 15:00",
        "Name,Start date,End date,Start,End\nIda,2025-05-12,2025-05-16,7,15\nJo,2025-05-15,2025-05-16,6,14",
        "Name,Start date,Start,End\nIda,2019-02-01,7,15\nJo,2025-06-01,6,14",
        'Name,Days,From,Until\nIda,Sun-Thu,7,15\nJo,"Mon, Tue, Fri-Sun",6,14\nBo,Mon-Tue-Fri,6,14\nAl,Weekends,6,14',
        "Naam;Dagen;Van;Tot\nIda;ma t/m do;7;15\nJo;do-di;6;14",
        "Name,Days,Shift\nIda,MTWTF,7-15\nJo,SS,6-14\nBo,MT-TF--,6-14\nAl,TuThSa,6-14\nEd,F-M,6-14",
        'Nombre,Días,Turno\nIda,"L, X, V",de 7 a las 15\nJo,J-D,6-14\nBo,Sáb y Dom,6-14',
        "Name;Tage;Schicht\nIda;MDMDF;7-15\nJo;Sa/So;6-14",
        "Name,Days off,Shift\nIda,SS,dalle 7 alle 15\nJo,W Th,6-14",
        "Name,Start date,Days,Shift\nIda,2025-05-12,Mon-Fri,7-15\nJo,2025-05-15,Mon-Fri,6-14",
        "Name,Start date,Tue,Wed\nIda,2025-05-12,6-14,7-15\nJo,2025-05-12,6-14,",
        "Name,Start date,Shift\nJo,2025-01-14,6-14\nIda,2025-01-14,6-14\nIda,2025-05-14,7-15",
        "Name,Week starting,Shift\nJo,2025-01-13,6-14\nIda,2025-05-12,7-15",
        "Name,Date,Start,End\nIda,2025-05-14,7,15\nJo,2025-05-13,6,14\nJo,2025-05-14,,",
        "Name,Start,End\nIda,7,15\nTotal hours,,",
        "Name,Pattern,From,Until\nIda,Mon to Fri,7,15\nJo,Sat & Sun,6,14",
        "Name,Off,From,Until\nIda,Sun,7,15\nJo,Wed,6,14",
        "Name,Off,From,Until\nIda,,7,15\nJo,x,6,14",
        "Name,Days off,From,Until\nIda,Sat/Sun,7,15\nJo,Wed,6,14",
        "Name,Tue,Wed,Thu\nIda,6-14,7a-3p,\nJo,6-14,,6-14\nTotal hours,16,8,8",
        "Plan KW 20\n;Mo 12.05.;Di 13.05.;Mi 14.05.;Do 15.05.\nIda;6-14;6-14;7-15;frei\nJo;6-14;krank;krank;6-14",
        "Nombre,Lun 12 may,Mar 13 may,Mié 14 may\nIda,6-14,6-14,7-15\nJo,6-14,6-14,Libre",
        "姓名,周二,周三\nIda,休,7:00-15:00\nJo,6:00-14:00,休",
        "Name,Tue start,Tue end,Wed start,Wed end\nIda,6,14,7,15\nJo,6,14,,",
        ",Tuesday,,Wednesday,\nName,In,Out,In,Out\nIda,6,14,7,15\nJo,6,14,OFF,",
        "Name,Tue,Wed\nJo,OFF,Holiday\nIda,Sick,7-15",
        "Name,Tue,,Wed,\nIda,6,14,7,15\nJo,6,14,,",
        "Name,Tue,Wed\n,6 May,7 May\nJo,6-14,6-14\nName,Tue,Wed\n,13 May,14 May\nIda,6-14,7-15",
        "Name,Week ending,Tue,Wed\nJo,2025-05-11,6-14,6-14\nIda,2025-05-18,6-14,7-15",
        "Name,From,Until,M,T,W,T,F\nIda,7,15,,,x,x,x\nJo,6,14,x,x,,,",
        "Date,Day,Ida,Jo\n13/05/2025,Tue,6-14,6-14\n14/05/2025,Wed,7-15,Holiday",
        "Tuesday 13 May\nName,Start,End\nJo,6,14\nWednesday 14 May\nName,Start,End\nIda,7,15",
        'Name,Tue,Wed\nIda,E,M\nJo,E,K\n"E = 6-14, M = 07:00-15:00, K = sick"',
        "Name,Shift\nIda,Middle\nJo,Day off\nBo,\u2013\nMiddle,07:00-15:00",
        "Name,Start,End\nIda,7,15\nJo,-,-\nBo,Urlaub,",
        "Name,Shift,Start,End\nIda,Early,7,15\nJo,Vacation,,",
        "Name,Start,End,Status\nIda,6,14,Cancelled\nIda,7,15,Published\nJo,6,14,Off sick\nBo,6,14,Not available",
        "Name,Start,End,Present\nIda,7,15,yes\nJo,6,14,no",
        "Name;Von;Bis;Abwesenheitsart\nIda;7;15;\nJo;6;14;0200 Krankheit\nBo;6;14;Lehrgang",
        "Name,Date,Start,End,Leave type\nIda,2025-05-14,7,15,\nJo,2025-05-14,6,14,\nJo,2025-05-14,,,Unpaid",
    ],
)
def test_only_those_who_are_here_on_the_day_work(table):
    assert planned(table) == (ONLY_IDA, {})


@pytest.mark.parametrize(
    ("table", "code", "names"),
    [
        ("Name,Start,End,Status\nIda,7,15,Z4", "unknown_status", ["Ida"]),
        ("Name,Start,End,Status\nIda,7,15,Holiday requested", "unknown_status", ["Ida"]),
        ("Name,Start,End,Info\nIda,7,15,Sick", "unknown_status", ["Ida"]),
        ("Name,Start,End,Notes\nIda,7,15,Has the keys\nJo,6,14,Called in sick", "absent_by_remark", ["Jo"]),
        ("Name,Start date,Shift\nIda,2025-05-05,7-15\nJo,2025-05-19,6-14", "start_date_guessed", None),
        ("Name,Start date,Shift\nJo,2025-05-13,6-14\nIda,2025-05-14,7-15", "start_date_guessed", None),
        ("Name,Start date,Days,Shift\nIda,2019-05-05,varies,7-15\nJo,2025-06-01,varies,6-14", "unread_column", None),
        ("Name,Tue,Wed\nIda,,7-15\nHeads,0,1", "no_hours", ["Heads"]),
        ("Name,Start,End\nIda,7,15\n,6,14\nOpen shift,6,14", "open_shift", []),
        ("Name,Role,Start,End\nIda,Forklift,7,15", "other_work", ["Ida"]),
        ("Name,Start,End\nIda,7,13\nIDA,12,15", "shifts_overlap", ["Ida"]),
        ("Name,Start,End,Lunch\nIda,7,15,yes", "break_left_out", ["Ida"]),
        ("Name,Wed,Thu\nIda,7-15,Q", "shift_not_read", ["Ida"]),
        ("Name,12,13,14,15,16\nIda,,,7-15,,", "assumed_roster_month", None),
        ("Name,When,From,Until\nIda,2025-05-14,7,15", "unread_column", None),
        ("Name,Days,From,Until\nIda,varies,7,15", "unread_column", None),
        ('Name,Days,Shift\nIda,1-5,7-15\nJo,6,6-14\nBo,"1,2",6-14\nAl,4567,6-14', "weekdays_guessed", None),
        ("Name,Days,Shift\nIda,M-V,7-15", "weekdays_guessed", None),
        ("Date,Name,Shift\n2025-05-13,Jo,6-14\n2025-05-14,Jo,off\n,Ida,7-15", "filled_down", None),
    ],
)
def test_what_is_guessed_is_warned_of(table, code, names):
    assert planned(table) == (ONLY_IDA, {code: names})


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("Name,Tue,Wed\nIda,6-14,F", 'row 2: "Wed" is "F", and the hours .* not known.* F = 06:00-14:00'),
        ("Name,Shift\nIda,Early", 'row 2: "Shift" is "Early"'),
        ("Name,Tue,Wed\nIda,6-14,X", 'row 2: "Wed" is "X"'),
        ("Name,Mon,Tue\nIda,6-14,6-14", "no one is at work on Wednesday, 2025-05-14"),
        ("Name,Date,Shift\nIda,2025-04-14,6-14", "Its shifts are on 2025-04-14"),
        ("Name,Shift\nIda,off", "no one is at work"),
        ("Name,Date,Shift\nIda,05/06/2025,6-14", "the day and the month may change places.*date_order"),
        ("Name,Date,Shift\nIda,2025-05-14,6-14\nJo,2025-05-14,6-14\nBo,,6-14", 'row 4: "Date" is blank'),
    ],
)
def test_what_cannot_be_known_is_asked_for(table, cause):
    with pytest.raises(InputError, match=cause):
        planned(table)


@pytest.mark.parametrize(
    "table",
    [
        "Name,Start,End\nIda,7,15\nJo,,",
        "Name,Shift\nIda,7-15\nJo,",
        "Name,Shift,Start,End\nIda,Early,7,15\nJo,Early,,",
        "Name,Days,Start,End\nIda,Mon-Fri,7,15\nJo,Mon-Fri,,",
    ],
)
def test_blank_hours_mean_from_now_with_no_end(table):
    assert planned(table) == (ONLY_IDA | {"Jo": [6, None]}, {"blank_hours": ["Jo"]})


def test_hours_under_unknown_headers_are_warned_of():
    assert planned("Name,Börjar,Slutar\nIda,07.00,15.00") == ({"Ida": [6, None]}, {"unread_column": None})


def test_a_day_off_in_german_is_no_friday():
    with pytest.raises(InputError, match='row 3: "Tag" is "frei"'):
        planned("Name;Tag;Schicht\nIda;Mi;7-15\nJo;frei;6-14")


def test_those_who_are_left_out_are_named():
    notes = Notes()
    crew = read("Name,Tue,Wed\nIda,,7-15\nJo,6-14,Sick\nBo,6-14,", notes)
    crew.for_plan(SiteClock(None, WEDNESDAY, 6 * HOUR))
    (note,) = (each for each in notes if each.code == "not_at_work")
    assert (note.facts["names"], note.details[0]) == (["Jo", "Bo"], 'row 3: "Wed" is "Sick"')


@pytest.mark.parametrize(
    ("table", "names"),
    [
        ("Surname,Forename\nBerg,Ida\nBerg,Jo", ["Ida Berg", "Jo Berg"]),
        ("Name,Vorname\nBerg,Ida\nBerg,Jo", ["Ida Berg", "Jo Berg"]),
        ("Employee,Employee ID\nIda,4\nIda,9\nJo,5", ["Ida (4)", "Ida (9)", "Jo"]),
        ("Employee ID,First name,Last name\n4,Ida,Ek\n9,Ida,Ek\n,Jo,Ek", ["Ida Ek (4)", "Ida Ek (9)", "Jo Ek"]),
        ("Employee ID,Full name,Shift\n4,Ida,6-9\n4,Ida,10-12", ["Ida"]),
        ("Name,Shift\nSoma Sum,6-14\nTotal hours,8", ["Soma Sum"]),
    ],
)
def test_each_person_has_one_name_of_their_own(table, names):
    assert list(planned(table)[0]) == names


@pytest.mark.parametrize("length", ["30", "0:30", "00:30:00", "0.5", "30 mins", "2 x 15", "0h30"])
def test_a_break_with_only_a_length_is_put_in_the_middle(length):
    table = f"Name,Start,End,Unpaid break\nIda,7,15,{length}\nJo,7,15,0"
    assert planned(table) == ({"Ida": [7, 15, 10.75, 11.25], "Jo": [7, 15]}, {"break_placed": ["Ida"]})


@pytest.mark.parametrize(
    "table",
    [
        "Name,In 1,Out 1,In 2,Out 2\nIda,7,11,12,15",
        "Name,Start,End\nIda,12,15\nIda,7,11",
        "Name,Start,End,Lunch start,Lunch length\nIda,7,15,11:00,60",
        "Name,Start,End,Break start,Break end,Break minutes\nIda,7,15,11:00,12:00,60",
        "Name,Start,End,Status\nIda,7,15,\nIda,11,12,Time off",
    ],
)
def test_a_gap_in_a_shift_is_a_break(table):
    assert planned(table) == ({"Ida": [7, 15, 11, 12]}, {})


@pytest.mark.parametrize(
    ("now", "expected"),
    [(2, {"Ida": [2, 6], "Jo": [22, 30], "Bo": [6, 14]}), (7, {"Jo": [22, 30], "Bo": [7, 14]}),
     (23, {"Jo": [23, 30], "Bo": [30, 37]})],
)  # fmt: skip
def test_a_night_belongs_to_the_day_on_which_it_begins(now, expected):
    table = "Name,Tue,Wed,Thu\nIda,22-6,,\nJo,,22-6,\nBo,6-14,6-14,6-13"
    assert planned(table, now)[0] == expected
    assert [shift.name for shift in read(table).on(WEDNESDAY)] == ["Jo", "Bo"]


def test_a_night_that_is_split_over_two_dates_is_one_shift():
    table = "Name,Date,Shift\nIda,2025-05-14,22-2\nIda,2025-05-15,3-6"
    assert planned(table, 21)[0] == {"Ida": [22, 30, 26, 27]}


def test_the_order_of_day_and_month_is_settled_by_a_run_of_days_or_by_the_start():
    day = datetime.date(2025, 6, 5)
    assert planned("Name,04/06,05/06,06/06\nIda,,7-15,", day=day)[0] == ONLY_IDA
    assert planned("Name,Date,Shift\nIda,06/05/2025,7-15", day=day, start_time="2025-06-05")[0] == ONLY_IDA


def test_a_workbook_may_have_dates_across_the_top():
    days = [datetime.datetime(2025, 5, day) for day in range(12, 17)]
    rows = [["Week 20"], ["", *days], ["Ida", "", "", "7-15", "", ""], ["Jo", "6-14", "6-14", "AL", "AL", "AL"]]
    assert planned(workbook(rows)) == (ONLY_IDA, {})


def test_a_plan_with_no_date_asks_for_one_unless_all_days_are_alike():
    with pytest.raises(InputError, match="the plan has no date"):
        planned("Name,Tue,Wed\nIda,6-14,7-15", day=None)
    assert planned("Name,Days,Shift\nIda,Mon-Fri,7-15", day=None) == (ONLY_IDA, {"assumed_roster_day": None})


@pytest.fixture
def job_with(solve_table, tmp_path):
    def job(lines, roster, **settings):
        solve_table(lines)
        (tmp_path / "rota.csv").write_text(roster)
        floor, crew = tmp_path / "floor.toml", tmp_path / "rota.csv"
        return job_of(tmp_path / "lines.csv", layout=floor, crew=crew, speed=1, **settings)

    return job


def test_each_day_of_a_plan_has_its_own_crew(job_with):
    lines = "Order,Pick date,Bin\nS,2025-05-13,A1-02\nT,2025-05-14,A1-02\n"
    job = job_with(lines, "Name,Tue,Wed\nIda,8-14,7-15\nJo,9-14,\nBo,,6-14\nAl,,6-14")
    make_independent(job)
    crews = [{x.id: x.available_at / HOUR % 24 for x in request.pickers} for request in job.requests]
    assert crews == [{"Ida": 8, "Jo": 9}, {"Ida": 7, "Bo": 6, "Al": 6}]


def test_with_no_start_the_plan_begins_with_the_first_shift_of_the_day_on_which_orders_are_due(job_with):
    job = job_with("Order,Bin\nS,A1-02\n", "Name,Tue,Wed\nIda,5-14,7-15", due="2025-05-14 12:00")
    assert any("begin at 2025-05-14 07:00" in each.text for each in job.notes.warnings)


def test_the_id_depends_on_who_works_and_not_on_how_the_roster_says_so(job_with):
    def id_with(roster):
        return job_with("Order,Bin\nS,A1-02\n", roster, start_time="2025-05-14 02:00").requests[0].id

    plain = id_with("Name,Shift\nIda,22-6")
    assert id_with("Name,Date,Shift\nIda,2025-05-13,22-6") == id_with("Name,Shift\nIda,22-6\nJo,off") == plain
    assert id_with("Name,Date,Shift\nIda,2025-05-14,22-6") != plain


def test_columns_knows_days_across_the_top(command, tmp_path):
    (tmp_path / "rota.csv").write_text("Name,Mon,Tue\nIda,6-14,\nJo,,6-14\n")
    read = json.loads(command("columns", "rota.csv", "--table", "crew", "--json").printed)["read"]
    assert [each["role"] for each in read] == ["name", "days_across", "days_across"]
