"""Columns that say when, why or by whom something was cancelled."""

import pytest

from support.tables import lines_of, warned


def read(header, *cells, order="Order"):
    """Two orders of two lines each."""
    rows = (f"S{1 + at // 2};A1-0{at + 1};{cell}" for at, cell in enumerate(cells))
    lines = lines_of("\n".join([f"{order};Bin;{header}", *rows]))
    return sorted(lines.not_picks), warned(lines)


@pytest.mark.parametrize(
    ("header", "mark", "blank"),
    [
        ("cancelled_at", "2027-05-18T09:00:00Z", "NULL"),
        ("Canceled On", "5/18/2027", ""),
        ("Cancelled", "18 May 2027", ""),
        ("Cancelled by", "mlopez", "-"),
        ("Cancel Reason", "customer", "None"),
        ("Void date", "20270518", "00000000"),
        ("Storniert am", "18.05.2027", "00.00.0000"),
        ("Stornogrund", "01", ""),
        ("Date d'annulation", "18/05/2027", "01/01/1900"),
        ("取消时间", "2027-05-18 09:00", ""),
    ],
)
def test_a_mark_on_the_first_row_or_on_all_cancels_the_order(header, mark, blank):
    assert read(header, mark, blank, blank, blank) == ([2, 3], ["cancelled_whole"])
    assert read(header, mark, mark, blank, blank) == ([2, 3], [])


@pytest.mark.parametrize("header", ["Cancelled", "Voided"])
@pytest.mark.parametrize(("yes", "no"), [("t", "f"), ("WAHR", "FALSCH"), ("VERDADERO", "FALSO"), ("Sim", "Não")])
def test_yes_and_no_are_read_as_databases_and_spreadsheets_write_them(header, yes, no):
    assert read(header, yes, no, "", no) == ([2], [])


def test_a_mark_is_the_lines_own_where_the_header_or_the_rows_say_so():
    assert read("Line cancelled at", "2027-05-18", "", "", "") == ([2], [])
    assert read("Voided", "yes", "no", "no", "no") == ([2], [])
    assert read("Cancelled at", "", "2027-05-18", "", "") == ([3], ["cancelled_in_part"])
    assert read("Cancelled at", "2027-05-18", "", "", "", order="Pick list") == ([2], [])


@pytest.mark.parametrize("header", ["Cancel date", "Cancel after", "Cancellation requested at", "Cancelled qty"])
def test_a_deadline_a_request_or_an_amount_cancels_nothing_and_is_pointed_out(header):
    assert read(header, "2027-05-18", "", "", "") == ([], ["unread_column"])


def test_a_date_on_every_row_cancels_nothing():
    assert read("Cancellation date", *["2027-05-18"] * 4) == ([], ["all_marked_cancelled"])
