"""How long a table's unit is, to tell whether a person fits between two racks."""

import re

_METRES = {"m": 1.0, "ft": 0.3048, "in": 0.0254, "cm": 0.01, "mm": 0.001}  # The longest first.
_SPELLINGS = {
    "m": "m|met(?:re|er)s?",
    "ft": "ft|feet|foot",
    "in": "in|inch|inches",
    "cm": "cm|centimet(?:re|er)s?",
    "mm": "mm|millimet(?:re|er)s?",
}
_WIDEST_GAP = 7.0  # In metres, between neighbouring rack rows.


def unit_named(text: str) -> str | None:
    """The unit with which a text ends: "Metres", or a header such as "X (mm)"."""
    last = re.findall(r"[a-z]+", text.lower())[-1:]
    return next((unit for unit, names in _SPELLINGS.items() if last and re.fullmatch(names, last[0])), None)


def metres_in(unit: str | None, wide_gap: float) -> float:
    """The length of a unit. An unknown one is the longest that suits the racks, so no gap seems narrower than it is."""
    if known := unit_named(unit or ""):
        return _METRES[known]
    return next((each for each in _METRES.values() if each * wide_gap <= _WIDEST_GAP), _METRES["mm"])
