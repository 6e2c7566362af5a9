from pathlib import Path

import pytest

from pickroute.files.sheets.sheet import Sheet
from pickroute.files.stock.expiries import last_good_days


def read(*cells, date_order=None):
    sheet = Sheet(Path("stock.csv"), ("Expiry",), {number: (cell,) for number, cell in enumerate(cells, 2)})
    days = last_good_days(sheet, 0, date_order)
    return [str(days.get(cell, "never")) for cell in cells], [each.code for each in sheet.notes.warnings]


@pytest.mark.parametrize(
    "cell",
    [
        *["FEB 28", "Feb-28", "FEB2028", "February 2028", "févr. 2028", "2028-FEB", "EXP 02/2028", "02/28", "2.2028"],
        *["2028-02", "2028年2月", "202802", "0228", "280200", "(17)280200", "2028-02-00", "00.02.2028", "20280200"],
    ],
)
def test_a_month_lasts_to_its_end(cell):
    assert read(cell) == (["2028-02-29"], [])


def test_the_column_settles_the_order_of_six_digits():
    assert read("280215", "290400") == (["2028-02-15", "2029-04-30"], [])
    assert read("150235", "50428") == (["2035-02-15", "2028-04-05"], [])
    assert read("150235", "300428") == (["2035-02-15", "2028-04-30"], [])


def test_six_digits_that_fit_two_orders_are_read_as_gs1_has_them_with_a_warning():
    assert read("280229") == (["2028-02-29"], ["expiry_order_guessed"])
    assert read("280229", date_order="dmy")[0] == ["2029-02-28"]


def test_a_date_that_stands_for_none_never_expires_and_a_word_is_no_date():
    assert read("1900-01-01", "31.12.9999", "00.00.0000", "N/A", "soon")[0] == ["never"] * 4 + ["None"]
