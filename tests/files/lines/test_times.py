"""Due times and arrivals, in one column or in two."""

from datetime import date

import pytest

from pickroute.files.lines.times import arrival_times
from pickroute.files.notes import InputError
from pickroute.files.settings import Settings
from pickroute.files.times.moments import Moment
from pickroute.schemas import Order
from support.tables import lines_of, warned, with_orders

PICKERS = {"pickers": 1, "speed": 1}
DAY = date(2027, 5, 18)
EARLY, LATE = Moment(DAY, 7 * 3600 + 15 * 60), Moment(DAY, 14 * 3600 + 30 * 60)


def arrivals(*table, **given):
    lines = lines_of(with_orders(*table), "replay", **given)
    orders = [Order(name, picks) for name, picks in lines.orders.items()]
    return [own[0] for own in arrival_times(lines, orders, Settings()).values()]


def dues(header, *rows):
    lines = lines_of(with_orders(header, *rows), **PICKERS, column={"due": header.partition(";")[0]})
    assert not lines.rejected
    return [lines.dues.get(picks[0].id) for picks in lines.orders.values()]


@pytest.mark.parametrize(
    "header",
    [
        *["Erstellt am;Uhrzeit", "Erstellt am;Erstellt um", "Date;Time", "Datum;Zeit", "Created on;Time"],
        *["Created on;Created at", "Created on;Creation time", "Date de commande;Heure", "Fecha;Hora"],
        *["Bestelldatum;Bestellzeit", "Received;Time", "Pick date;Order time", "日期;时间", "ERDAT;ERZET"],
    ],
)
@pytest.mark.parametrize("clocks", [("07:15", "14:30"), ("071500", "143000"), ("71500", "143000")])
def test_a_date_and_a_time_of_day_make_one_arrival_in_either_order(header, clocks):
    assert arrivals(header, *(f"20270518;{clock}" for clock in clocks)) == [EARLY, LATE]
    assert arrivals(";".join(header.split(";")[::-1]), *(f"{clock};18.05.2027" for clock in clocks)) == [EARLY, LATE]


def test_a_bare_time_goes_with_the_nearest_date():
    header, row = "Created on;Time;Ship date;Time", "2027-05-18;07:15;2027-05-19;16:00"
    assert arrivals(header, row) == [EARLY]
    lines = lines_of(with_orders(header, row), **PICKERS, column={"due": "Ship date"})
    assert lines.dues == {"2": Moment(date(2027, 5, 19), 16 * 3600)}


def test_other_columns_do_not_hide_the_arrival():
    assert arrivals("Created on;Created by;Time;Ship date", "2027-05-18;Ann;07:15;2027-05-19") == [EARLY]
    assert arrivals("Ordered;Received at", "4;2027-05-18 07:15") == [EARLY]


def test_the_time_of_another_date_is_no_arrival():
    with pytest.raises(InputError, match="no time of day"):
        arrivals("Order date;Ship date;Time", "2027-05-18;2027-05-19;16:00")


def test_a_bare_date_is_taken_for_the_arrival_with_a_warning():
    assert warned(lines_of(with_orders("Date;Time", "2027-05-18;07:15"), "replay")) == ["arrivals_guessed"]


def test_digits_that_may_be_dates_are_times_only_if_the_header_says_so():
    assert dues("Ship time", "101112") == [Moment(None, 10 * 3600 + 11 * 60 + 12)]
    assert dues("Ship time", "143000", "500") == [Moment(None, LATE.clock), Moment(None, 300)]
    assert lines_of(with_orders("Due", "101112"), **PICKERS, column={"due": "Due"}).rejected


def test_a_null_date_or_a_slip_does_not_turn_short_dates_into_times():
    table = with_orders("Due", "18.05.27", "19.05.27", "00.00.00", "20.15.27")
    lines = lines_of(table, **PICKERS, column={"due": "Due"}, date_order="dmy")
    assert (lines.dues["2"], [each.id for each in lines.rejected]) == (Moment(DAY, None), ["5"])


def test_a_due_date_that_stands_for_none_is_no_due_date():
    assert dues("Due", "18.05.2027 14:30", "31.12.9999", "00.00.0000", "01.01.1900 00:00") == [LATE, None, None, None]
    rows = "20270518;143000", "00000000;000000", "99991231;235959", ";000000"
    assert dues("Ship date;Ship time", *rows) == [LATE, None, None, None]
