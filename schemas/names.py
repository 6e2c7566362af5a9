"""How the names of aisles, bays and locations are compared."""

import re

_LEADING_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")


def folded(text: str) -> str:
    """Letter case and stray spaces do not count."""
    return " ".join(text.split()).casefold()


def label(text: str) -> str:
    """Nor do leading zeros: aisle "a02" is aisle "A2"."""
    return _LEADING_ZEROS.sub("", folded(text))
