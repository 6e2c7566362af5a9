"""A column of ranks: numbers, or words in an order that is given."""

import contextlib
from collections.abc import Callable

from ...schemas.errors import quoted
from ..cells.numbers import number_reader
from ..notes import InputError, counted
from ..sheets.sheet import Sheet


def rank_reader(body: Sheet, column: int, order: str | None, descending: bool) -> Callable[[str], int]:
    """Make a function that reads a cell's rank, or raises ValueError with the cause."""
    if descending:
        ascending = rank_reader(body, column, order, descending=False)
        return lambda cell: -ascending(cell)
    header, cells = quoted(body.header[column]), body.values(column)
    if order is not None:
        return _by_words(header, cells, [word.strip().casefold() for word in order.split(",")])
    read, values = number_reader(body, column), {"": 0.0}
    for cell in cells:
        with contextlib.suppress(ValueError):
            values[cell] = read(cell)
    if len(values) == 1 and (words := sorted(cells - {""})):
        remedy = "Say which are picked first, with {rank_order:{words}} in your order."
        raise InputError(f"{header} holds words.", remedy, file=body.path.name, role="rank", words=",".join(words[:5]))
    if blank := sum(not cell for cell in body.column(column)):
        text = f"{header} is blank in {counted(blank, 'row')}, which counts as 0."
        body.note("blank_ranks", text, role="rank", rows=blank)
    # Fractions, such as weights, keep their order.
    is_whole, numbers = all(each.is_integer() for each in values.values()), sorted(set(values.values()))
    zero = numbers.index(0)
    rank_of = {value: int(value) if is_whole else at - zero for at, value in enumerate(numbers)}
    return lambda cell: rank_of[values[cell] if cell in values else read(cell)]


def _by_words(header: str, cells: set[str], words: list[str]) -> Callable[[str], int]:
    """Make a reader that ranks cells by their place in `words`. A star stands for every other word, and for a blank."""
    if len(set(words)) < len(words):
        raise InputError("", "{rank_order} names a word twice")
    rank_of = {word: rank for rank, word in enumerate(words, 1)}
    if others := sorted({cell for cell in cells if cell.casefold() not in rank_of} if "*" not in rank_of else ()):
        listed = ", ".join(quoted(each) if each else "a blank" for each in others[:5])
        remedy = "{rank_order} does not name {listed} of {header}. A * in it stands for all others."
        raise InputError("", remedy, role="rank", listed=listed, header=header)
    return lambda cell: rank_of.get(cell.casefold()) or rank_of["*"]
