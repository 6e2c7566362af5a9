"""How aisles and bays are numbered: a count, a range such as "01..12" or "A..M", or a list of those."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from string import ascii_uppercase

from ..errors import invalid_layout, quoted
from ..names import label

Numbering = int | str | list[int | str]

_MOST_BAYS = 10_000
_RANGE = re.compile(r"\s*(\S.*?)\s*\.\.\s*(\S.*?)(?:\s+by\s+([1-9]\d{0,8}))?\s*")
_NUMBERED = re.compile(r"(.*?)([0-9]{1,9})")


def names_of(numbering: Numbering, field: str, most: int) -> list[str]:
    if isinstance(numbering, int):
        coming = (f"{number:02}" for number in range(1, numbering + 1))
    else:
        entries = [numbering] if isinstance(numbering, str) else numbering
        coming = (name for entry in entries for name in _expanded(str(entry), field))
    names = list(islice(coming, most + 1))
    if not 0 < len(names) <= most:
        raise invalid_layout(field, f"there must be from 1 to {most:,}")
    if isinstance(numbering, str) and re.fullmatch(r"\w+ ?[-\u2013] ?\w+|\d+", numbering):
        raise invalid_layout(
            field, f'write a count without quotes, a range as "A..M", or one name as [{quoted(numbering)}]'
        )
    seen: set[str] = set()
    for name in names:
        if name in seen:
            raise invalid_layout(field, f"{quoted(name)} comes twice")
        seen.add(name)
    return names


def _steps(first: int, last: int, step: int) -> range:
    return range(first, last + 1, step) if first <= last else range(first, last - 1, -step)


def _expanded(entry: str, field: str) -> Iterator[str]:
    if len(entry) > 200 or not (match := _RANGE.fullmatch(entry)):
        return iter([entry.strip()])
    first, last, step = match[1], match[2], int(match[3] or 1)
    low, high = _NUMBERED.fullmatch(first), _NUMBERED.fullmatch(last)
    if low and high and low[1] == high[1]:
        prefix, width = low[1], min(len(low[2]), len(high[2]))
        return (f"{prefix}{number:0{width}}" for number in _steps(int(low[2]), int(high[2]), step))
    if len(first) == len(last) and re.fullmatch("[A-Za-z]+", first + last):
        return (_letters(number, len(first)) for number in _steps(_value(first), _value(last), step))
    raise invalid_layout(field, f'{quoted(entry)} is not a range such as "01..12", "A1..A12" or "AA..AZ"')


def _value(letters: str) -> int:
    return sum(ascii_uppercase.index(letter) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _letters(value: int, width: int) -> str:
    return "".join(ascii_uppercase[value // 26**place % 26] for place in reversed(range(width)))


def slots_of(numbering: Numbering, facing: bool) -> dict[str, int]:
    """Each bay's place along the aisle, from the front. A gap in the numbering takes no room."""
    bays = names_of(numbering, "bays", _MOST_BAYS)
    if not facing:
        return {bay: slot for slot, bay in enumerate(bays)}
    numbers = [int(bay) if re.fullmatch("[0-9]{1,9}", bay) else None for bay in bays]
    known = [number for number in numbers if number is not None]
    if len(known) == len(bays) and len({number % 2 for number in known}) == 2:
        # 1 faces 2 and 3 faces 4, even where one of a pair is missing.
        pairs = [(number - min(known)) // 2 for number in known]
    else:
        pairs = [index // 2 for index in range(len(bays))]
    slot_of_pair = {pair: slot for slot, pair in enumerate(dict.fromkeys(pairs))}
    return {bay: slot_of_pair[pair] for bay, pair in zip(bays, pairs, strict=True)}


class Names:
    """Names that a form has defined, to look up as its other fields spell them."""

    def __init__(self, names: Iterable[str]) -> None:
        self._all = list(names)
        self._exact, self._by_label = set(self._all), {label(name): name for name in reversed(self._all)}

    def called(self, name: int | str, field: str) -> str:
        found = str(name) if name in self._exact else self._by_label.get(label(str(name)))
        if found is None:
            among = f"{quoted(self._all[0])} to {quoted(self._all[-1])}"
            raise invalid_layout(field, f"there is no {quoted(str(name))} among {among}")
        return found

    def each(self, numbering: Numbering, field: str) -> list[str]:
        """One name, a range or a list. Here a bare number is a name, and not a count."""
        entries = numbering if isinstance(numbering, list) else [numbering]
        return [self.called(name, field) for name in names_of(entries, field, len(self._all))]
