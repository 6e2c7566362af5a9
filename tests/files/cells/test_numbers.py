from pathlib import Path

import pytest

from pickroute.files.cells.numbers import is_zero_or_less, number_reader
from pickroute.files.sheets.sheet import Sheet


def number(cell):
    return number_reader(Sheet(Path("stock.csv"), ("Qty",), {2: (cell,), 3: ("0,5",)}), 0)(cell)


@pytest.mark.parametrize(
    "cell", ["1200-", "1.200,000-", "1 200 -", "(1200)", "( 1.200,00 )", "<1200>", "\u20131200", "1200\u2212", "- 1200"]
)
def test_a_minus_may_stand_behind_or_be_brackets_or_a_dash(cell):
    assert (number(cell), is_zero_or_less(cell)) == (-1200, True)


@pytest.mark.parametrize("cell", ["-4-", "4-6", "(4", "<4", "-"])
def test_other_dashes_and_brackets_make_no_number(cell):
    with pytest.raises(ValueError, match="where a number is needed"):
        number(cell)
