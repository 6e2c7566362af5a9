"""Location codes that would fit the layout but for some text before or after them, as in "WH/Stock/A-02"."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

from ...schemas.errors import quoted
from .table import OrderLines

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_SAMPLE, _LONGEST_CODE, _MOST_PARTS = 50, 100, 16
_PART = re.compile(r"[^\W\d_]+|\d+|[\W_]+")


def tell_of_affixes(lines: OrderLines, places: "LocationIndex") -> None:
    """Suggest a pattern if most of a column's codes fit the layout only without some prefix or suffix."""
    unread = [each.index for each in lines.matching.unread if "location" in each.roles]
    for index in lines.matching.all_of("location") or unread:
        cells = list(islice(filter(None, lines.sheet.column(index)), _SAMPLE))
        strangers = [cell for cell in cells if len(cell) <= _LONGEST_CODE and not places.find(cell)]
        if 2 * len(strangers) <= len(cells):
            continue
        fits = Counter(affixes for cell in strangers for affixes in _affixes(cell, places))
        if not fits:
            continue
        before, after = min(fits, key=lambda affixes: (-fits[affixes], len("".join(affixes))))
        if 2 * fits[before, after] < len(strangers):
            continue
        extra = " and ".join(quoted(each) for each in (before, after) if each)
        cure = "Take that off, or add it to the layout's codes"
        if places.rule:
            cure = f"In the layout, give pattern = {quoted(before + places.rule.patterns[0].text + after)}"
        text = f"The codes under {quoted(lines.sheet.header[index])} would fit the layout without {extra}. {cure}."
        lines.sheet.note("codes_with_affixes", text, role="location", before=before, after=after)


def _affixes(cell: str, places: "LocationIndex") -> Iterator[tuple[str, str]]:
    parts = _PART.findall(cell)
    if len(parts) > _MOST_PARTS:
        return
    for first in range(len(parts)):
        for end in range(first + 1, len(parts) + 1):
            if places.find("".join(parts[first:end])):
                yield "".join(parts[:first]), "".join(parts[end:])
