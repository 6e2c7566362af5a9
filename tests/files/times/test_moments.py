import random
from datetime import date, timedelta

import pytest

from pickroute.files.times.dates import days_of
from pickroute.files.times.moments import Moment, read_moment, stands_for_none

DAY, HALF_PAST_TWO = date(2027, 5, 18), 14 * 3600 + 1800
CLOCKS = ["14:30", "14:30:00.000", "2:30PM", "02:30 p. m.", "2:30\u202fp.m.", "2.30 pm", "14.30", "14.30 Uhr", "14h30"]
CLOCKS += ["14 h 30", "14u30", "1430", "14:30 hrs", "下午2:30", "下午2点半", "14时30分", "14\uff1a30"]
DATES = ["2027-05-18", "18.05.2027", "5/18/2027", "18-May-27", "Tuesday, May 18th, 2027", "mardi 18 mai 2027"]
DATES += ["martes, 18 de mayo de 2027", "2027年5月18日", "20270518", "Di., 18. Mai 2027", "18/05/2570"]


@pytest.mark.parametrize("clock", CLOCKS)
def test_a_time_of_day_is_read_alone_and_after_any_date(clock):
    assert read_moment(clock) == Moment(None, HALF_PAST_TWO)
    for day in DATES:
        assert read_moment(day) == Moment(DAY, None)
        assert read_moment(f"{day} {clock}") == Moment(DAY, HALF_PAST_TWO), day


@pytest.mark.parametrize(
    ("text", "day", "hours"),
    [
        ("46525.75", DAY, 18),
        ("0,75", None, 18),
        ("0.30", None, 0.5),
        ("12:30 a. m.", None, 0.5),
        ("18 May 2027 9 am", DAY, 9),
        ("18 May 2027 at noon", DAY, 12),
        ("18.05.2027 um 9 Uhr", DAY, 9),
        ("20270518093000", DAY, 9.5),
        ("2027051809", DAY, 9),
        ("09.30.00.000000", None, 9.5),
        ("2027-05-18 24:00", DAY, 24),
    ],
)
def test_serial_numbers_and_whole_hours_are_read(text, day, hours):
    assert read_moment(text) == Moment(day, hours * 3600)


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("2027-05-18T14:30:00.000Z", 0),
        ("20270518T143000Z", 0),
        ("1810650600", 0),
        ("1810650600000", 0),
        ("2027-05-18 14:30:00 -0400", -4),
        ("2027-05-18 14:30+05:30", 5.5),
        ("18/05/2027 2:30 pm GMT+2", 2),
        ("Tue May 18 14:30:00 CEST 2027", 2),
    ],
)
def test_an_offset_is_kept(text, hours):
    day, clock, zone = read_moment(text)
    assert (day, clock, zone.utcoffset(None)) == (DAY, HALF_PAST_TWO, timedelta(hours=hours))


@pytest.mark.parametrize(
    "text",
    [
        *["14:30 tomorrow", "Friday 14:30", "18 May 14:30", "08:00-10:00", "2027-05-18 08:00-10:00", "14:30 +1 day"],
        *["2027-05-18 evening", "2027-05-18 AM", "2027-05-18 14", "2027-05-18 14:30 IST", "2027-05-18 14:75"],
        *["14:30 / 16:00", "270518", "31.02.2027", "1900-01-01", "-0.5", "14:30 Mars/Olympus", "13:30 am", "May 2027"],
        "2027-05-18 02:30:00 -05:00 PM",
    ],
)
def test_text_of_which_a_part_would_be_lost_is_not_read(text):
    with pytest.raises(ValueError, match=r"no date|no time|span|zone"):
        read_moment(text)


@pytest.mark.parametrize(
    ("text", "offset"),
    [
        ("2027-05-18-14.30.00.000000", None),
        ("18-MAY-27 02.30.00.000000 PM", None),
        ("18-MAY-27 02.30.00.000000000 PM -04:00", -4),
        ("18-MAY-2027 14.30.00.000000 UTC", 0),
        ("18.05.2027 14.30.00", None),
        ("18.05.2027 14:30:00,000000000", None),
        ("Tue May 18 2027 14:30:00 GMT+0200 (Central European Summer Time)", 2),
        ("Tue May 18 2027 14:30:00 GMT+0200 (Mitteleurop\u00e4ische Sommerzeit)", 2),
        ("Tue, 18 May 2027 14:30:00 -0400 (EDT)", -4),
        ("Tue, 18 May 2027 14:30:00 GMT", 0),
        ("2027-05-18 14:30:00.123456789 +0200 CEST", 2),
        ("May 18 2027  2:30PM", None),
        ("May 18 2027  2:30:00:000PM", None),
        ("2027-05-18 14:30:00.0000000 +02:00", 2),
        ("5/18/2027 2:30:00 PM -04:00", -4),
        ("/Date(1810650600000)/", 0),
        ("20.270.518.143.000", None),
        ("20270518143000.0000000", None),
        ("20270518_143000", None),
        ("18MAY2027:14:30:00", None),
        ("18/May/2027:14:30:00 +0200", 2),
        ("2027-05-18_14-30-00", None),
    ],
)
def test_the_timestamps_of_databases_and_programs_are_read(text, offset):
    day, clock, zone = read_moment(text)
    assert (day, clock, zone and zone.utcoffset(None) / timedelta(hours=1)) == (DAY, HALF_PAST_TWO, offset)
    assert days_of([text]).of_cell == {text: "2027-05-18"}


def test_a_zone_may_be_named_in_capitals():
    assert str(read_moment("18-MAY-27 02.30.00.000000 PM AMERICA/NEW_YORK").zone) == "America/New_York"


@pytest.mark.parametrize("text", ["PT14H30M00S", "1899-12-30 14:30:00", "1900-01-01 14:30:00.0000000"])
def test_a_time_of_day_is_read_as_systems_store_one(text):
    assert read_moment(text) == Moment(None, HALF_PAST_TWO)


@pytest.mark.parametrize(
    "text",
    [
        *["31.12.9999", "9999-12-31T23:59:59.999Z", "99991231", "12/31/2999", "31-DEC-4712", "2958465", "1/1/1753"],
        *["1900-01-01 00:00:00", "0001-01-01T00:00:00", "1970-01-01 01:00", "0000-00-00 00:00:00", "00000000", "NULL"],
        *["0001-01-01", "01/01/0001", "01.01.0001 00:00:00"],
    ],
)
def test_some_dates_stand_for_none(text):
    assert stands_for_none(text) and not days_of([text]).of_cell


def test_the_order_of_day_and_month_can_be_given_for_a_column_of_days():
    assert days_of(["05/06/2027"], "mdy").of_cell == {"05/06/2027": "2027-05-06"}


def test_any_text_gives_a_moment_or_a_value_error():
    rng, pieces = random.Random(3), [*"0123456789-+/.:, TZh点²٣", "2027-05-18", "14:30", "pm", "下午", "may", "9999"]
    clocks = set()
    for _ in range(5000):
        try:
            clocks.add(read_moment("".join(rng.choices(pieces, k=rng.randint(1, 6)))).clock or 0)
        except ValueError as error:
            assert "literal" not in str(error)
    assert len(clocks) > 10 and max(clocks) <= 86_400
