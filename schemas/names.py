"""How the names of aisles, bays and locations are compared."""

import re

_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_DIGITS = re.compile(r"([0-9]+)")


def folded(text: str) -> str:
    """Letter case and stray spaces do not count."""
    return " ".join(text.split()).casefold()


def label(text: str) -> str:
    """Nor do leading zeros: aisle "a02" is aisle "A2"."""
    return _LEADING_ZEROS.sub("", folded(text))


def natural_order(text: str) -> list[str | int]:
    """A key by which "A2" sorts before "A10"."""
    return [int(part) if index % 2 else part for index, part in enumerate(_DIGITS.split(folded(text)))]
