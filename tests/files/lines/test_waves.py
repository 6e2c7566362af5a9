"""Carts never mix waves. Mixed, these four orders walk 20 + 40; apart, 56 + 58."""

import json

import pytest

from pickroute.files.times.dates import days_of

BINS = ["A1-09", "A7-01", "A1-10", "A7-02"]
MIXED, APART = 60, 114


def carts(solve_table, header, cells, *flags):
    rows = "".join(f"{cell};S{i};{code}\n" for i, (cell, code) in enumerate(zip(cells, BINS, strict=True)))
    done = solve_table(f"{header};Order;Bin\n{rows}", "--cart-orders", 2, *flags)
    return sum(json.loads(line)["distance"] for line in done.printed.splitlines()), done.notes


@pytest.mark.parametrize(
    "header",
    ["Wave", "Welle", "波次号", "Date", "Pick Date", "OrderDate", "Created at", "Date de commande", "Auftragsdatum"],
)
def test_a_wave_or_a_day_keeps_carts_apart_and_is_named(solve_table, header):
    cells = ["2027-01-04", "2027-01-04", "2027-01-08", "2027-01-08"]
    distance, notes = carts(solve_table, header, cells)
    assert (distance, "2 waves, by " in notes and f'"{header}". No cart' in notes) == (APART, True)
    assert carts(solve_table, header, cells, "--wave-column", "none")[0] == MIXED


@pytest.mark.parametrize("header", ["Due Date", "Expiration date", "Ship Date", "Best before date", "Lieferdatum"])
def test_a_due_or_expiry_date_makes_waves_only_when_asked(solve_table, header):
    cells = ["2027-01-04", "2027-01-04", "2027-01-08", "2027-01-08"]
    distance, notes = carts(solve_table, header, cells)
    assert (distance, "--column wave=" in notes) == (MIXED, True)
    assert carts(solve_table, header, cells, "--wave-column", header)[0] == APART


def test_a_wave_column_wins_over_a_date_and_a_reused_name_is_pointed_out(solve_table):
    distance, notes = carts(solve_table, "Wave;Pick Date", ["1;4.1.27", "1;4.1.27", "1;8.1.27", "1;8.1.27"])
    assert (distance, '"Wave,Pick Date"' in notes) == (MIXED, True)


@pytest.mark.parametrize("flags", [["Wave,Station"], ["Wave", "--wave-column", "Station"]])
def test_several_columns_may_make_a_wave(solve_table, flags):
    assert carts(solve_table, "Wave;Station", ["1;P", "1;P", "1;Q", "1;Q"], "--wave-column", *flags)[0] == APART


def test_an_orders_rows_stay_together(solve_table):
    done = solve_table("Wave,Order,Bin\n1,S1,A1-01\n2,S1,A1-02\n", "--cart-orders", 2)
    assert (done.routes, '"S1"' in done.notes) == ({"cart-1": (4, [2, 3])}, True)


@pytest.mark.parametrize(
    "cell",
    [
        "2027-01-14T23:59:01+01:00",
        "2027/1/14 7:05",
        "14.01.2027",
        "1/14/27 3:15 PM",
        "14-Jan-27",
        "Thursday, January 14th, 2027",
        "14 de enero de 2027",
        "14 janvier 2027 08h30",
        "Thu Jan 14 08:30:00 CET 2027",
        "20270114",
        "2027年1月14日",
        "46401.75",
        "1799913600",
    ],
)
def test_dates_are_read_in_the_usual_spellings(cell):
    days = days_of(["2027-01-14", "1/13/27" if "/27" in cell else "13.01.2027", cell])
    assert (days.of_cell[cell], days.doubt) == ("2027-01-14", None)


def test_an_ambiguous_date_gets_a_message_only_where_it_changes_the_grouping(solve_table):
    distance, notes = carts(solve_table, "Date", ["03/04/2027 08:00", "3/4/2027 09:00", "04/03/2027", "04/03/2027"])
    assert (distance, "may be one day" in notes) == (APART, False)
    distance, notes = carts(solve_table, "Date", ["03/04/2027", "03/04/2027", "2027-04-03", "2027-04-03"])
    assert (distance, "may be one day" in notes) == (APART, True)
