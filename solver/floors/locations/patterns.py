"""Patterns for location codes, such as "{aisle}-{bay}-{level}" or "{aisle:3}{bay:2}{slot:3}".

They become regular expressions in which each part is atomic, so no code can make the matching backtrack.
"""

import re
from typing import NamedTuple

from ....schemas.errors import quoted

_PART = re.compile(r"\{([^{}:]*)(?::([1-9][0-9]?))?\}")
_SEPARATOR = re.compile(r"[\W_]++(?=\w)")
# A part with such a name tells one floor from another, and so does any that comes before the aisle, but for a shelf's.
_ZONE_PARTS = re.compile("zone|area|hall|building|floor|storey|site|warehouse|room|module")
_SHELF_PARTS = re.compile("level|shelf|slot|side|height|tier|position|bin")


class Reading(NamedTuple):
    """What a pattern finds in a code."""

    aisle: str
    bay: str
    zone: str
    zones: tuple[tuple[str, str], ...]  # The name and value of each ignored part that may stand for another floor.
    place_ends: int  # Where the last part of the aisle or bay ends.
    overflow: tuple[int, ...]  # Where the code goes on after a separator inside an ignored part.


class _Piece(NamedTuple):
    text: str  # Literal text, where `name` is None.
    name: str | None = None
    width: int | None = None


class Pattern:
    """Reads codes of one shape. A pattern that cannot be read raises ValueError."""

    def __init__(self, text: str, zoned: bool = False) -> None:
        """Unless the rule is `zoned`, a part called zone is ignored like any other."""
        self.text = text
        self._pieces = _pieces(" ".join(text.split()))
        self._names = [piece.name for piece in self._pieces if piece.name is not None]
        self.has_aisle, self.has_bay = "aisle" in self._names, "bay" in self._names
        if not (self.has_aisle or self.has_bay):
            raise ValueError(f"pattern {quoted(text)} needs {{aisle}} or {{bay}}")
        self.has_zone = zoned and "zone" in self._names
        self._of_place = ("aisle", "bay", "zone") if zoned else ("aisle", "bay")
        self._regex = re.compile(_expression(self._pieces), re.IGNORECASE | re.DOTALL)
        place = self._names.index("aisle" if self.has_aisle else "bay")
        self._zones = [
            number
            for number, name in enumerate(self._names)
            if name not in self._of_place
            and (_ZONE_PARTS.search(name) or (number < place and not _SHELF_PARTS.search(name)))
        ]
        self._last_of_place = max(number for number, name in enumerate(self._names, 1) if name in self._of_place)

    def read(self, code: str) -> Reading | None:
        """The parts of a code that has no stray spaces, or None if it does not fit.

        A part that comes twice is joined.
        """
        match = self._regex.fullmatch(code)
        if match is None:
            return None
        aisle = bay = zone = ""
        overflow: tuple[int, ...] = ()
        values = match.groups()
        for number, (name, value) in enumerate(zip(self._names, values, strict=True)):
            if name == "aisle":
                aisle += value
            elif name == "bay":
                bay += value
            elif name == "zone" and self.has_zone:
                zone += value
            elif not value.isalnum():
                overflow += tuple(match.start(number + 1) + each.end() for each in _SEPARATOR.finditer(value))
        zones = tuple([(self._names[number], values[number]) for number in self._zones])
        return Reading(aisle, bay, zone, zones, match.end(self._last_of_place), overflow)

    def sample(self, aisle: str, bay: str, zone: str = "") -> str:
        """A code for this aisle and bay, with ones for the parts that are ignored."""
        left, parts = {"aisle": aisle, "bay": bay} | ({"zone": zone} if self.has_zone else {}), []
        for at, (text, name, width) in enumerate(self._pieces):
            if name is None:
                parts.append(text)
            elif name in left:
                again = any(piece.name == name for piece in self._pieces[at + 1 :])
                cut = (width or 1) if again else len(left[name])
                parts.append(left[name][:cut].zfill(width or 0))
                left[name] = left[name][cut:]
            else:
                parts.append("A" if not width and parts and parts[-1][-1:].isdigit() else "1".zfill(width or 0))
        return "".join(parts)


def _pieces(text: str) -> list[_Piece]:
    pieces, at = [], 0
    for part in _PART.finditer(text):
        pieces += [_Piece(text[at : part.start()]), _Piece("", part[1].strip().lower(), int(part[2] or 0) or None)]
        at = part.end()
    pieces.append(_Piece(text[at:]))
    if any(brace in piece.text for piece in pieces for brace in "{}"):
        raise ValueError(f"pattern {quoted(text)} has a stray brace; a part is {{name}}, or {{name:2}} with a width")
    return [piece for piece in pieces if piece.text or piece.name is not None]


def _expression(pieces: list[_Piece]) -> str:
    """The regular expression for a pattern.

    It is built from the right. A part with no width runs as far as what follows it requires.
    """
    expression, following = "", r"\Z"  # `following` is the fixed stretch to the right, or "" where there is none.
    for text, name, width in reversed(pieces):
        if name is None:
            piece = re.escape(text)
            following = piece + following
        elif width:
            piece = f"(.{{{width}}})"
            following = following and f".{{{width}}}{following}"
        else:
            # Between two parts with no width, only a change from digits to letters can be the border.
            piece = f"((?>.+?(?={following})))" if following else r"(\d++|[^\W\d_]++)"
            following = ""
        expression = piece + expression
    return expression
