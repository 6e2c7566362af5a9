"""The key in which a roster explains its own codes, such as "E = 06:00-14:00, H = holiday"."""

import re
from collections.abc import Iterable

from ..headers.matching import Matching
from ..sheets.sheet import cleaned
from .entries import RosterEntry
from .marks import explains

Key = dict[str, str]  # What each code, in lower case, stands for.

_LONGEST = 2000
_MAY_BE_CODED = ("days_across", "shift", "from", "until", "status", "absence")
_IN_A_KEY = re.compile(r"([^\W_][\w/ ]{0,24}?) ?(?:=|:(?!\d)) ?([^=,;|\n]++)(?!=)")


def take_key(matching: Matching) -> Key:
    """Take the rows that explain the roster's codes out of its table."""
    sheet = matching.sheet
    key = _key_in(cell for row in sheet.titles.values() for cell in row)
    coded = [index for role in ("shift", "days_across") for index in matching.all_of(role)]
    codes = {cell.casefold() for index in coded for cell in sheet.column(index) if not explains(cell)}
    name = matching.columns["name"]
    for number, row in list(sheet.rows.items()):
        first, *rest = [cell for cell in map(cleaned, row) if cell] or [""]
        if first.casefold() in codes and first == cleaned(row[name]) and explains("-".join(rest)):
            key[first.casefold()] = "-".join(rest)  # The code stands in place of a name.
        elif _key_in([first]) or (first.endswith(":") and _key_in(rest[:1])):
            key |= _key_in([first, *rest])
        else:
            continue
        del sheet.rows[number]
    return key


def decoded(entry: RosterEntry, key: Key) -> RosterEntry:
    """Put what the key says in place of each of an entry's codes."""
    for role in entry.cells.keys() & _MAY_BE_CODED if key else ():
        entry.cells[role] = [x._replace(text=key.get(x.text.casefold(), x.text)) for x in entry.cells[role]]
    return entry


def _key_in(cells: Iterable[str]) -> Key:
    pairs = (found.groups() for cell in cells if len(cell) <= _LONGEST for found in _IN_A_KEY.finditer(cell))
    return {code.strip().casefold(): meaning.strip() for code, meaning in pairs if explains(meaning.strip())}
