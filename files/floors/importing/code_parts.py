"""The aisle and the bay within a location code, whatever stands around them."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from ....schemas.limits import MAX_NAME_LENGTH

PlaceInCode = Callable[[str], tuple[str, str] | None]  # Gives a code's aisle and bay, if it has them.
Words = list[tuple[str, ...]]  # For each position in the codes, the word that each code has there.

_BARE = re.compile(r"([^\W_]+)[-_./ ](\d+)(?:[-_./ ]?[^\W\d_]\d*|[-_./ ]\d+)?")  # A-03, A-03-2, 01.03B
_WORD = re.compile(r"[^\W_]+")
_NUMBER, _LABELLED_NUMBER = re.compile(r"\d"), re.compile(r"[^\W\d_]+\d")  # 03B, and Bay03.
_SURELY_AN_AISLE = re.compile(r"[^\W\d_]\d*|\d+")
_NAME_OF_A_SITE = re.compile(
    r"(wh|whs|whse|warehouse|dc|fc|site|plant|main|stock|store|hall|halle|lg|lager|werk|mag|alm|loc|bin)\d*",
    re.IGNORECASE,
)
_STEP_OF_A_PATH = re.compile(r"[/\\>:]")
MOST_LEVELS = 15  # More places than this are likelier to be bays.
_NEARLY_ALL = 0.8  # A first word that so many codes share may be the site's name, and no aisle.


def place_in_code(codes: Sequence[str]) -> PlaceInCode:
    """Learn from a list of codes where they have their aisle and bay, as in "WH/Stock/A-03-2 (pick)"."""
    aisles = Counter(match[1] for match in map(_BARE.fullmatch, codes) if match)
    are_bare = 2 * aisles.total() > len(codes)
    has_several_aisles = are_bare and max(aisles.values()) < _NEARLY_ALL * aisles.total()
    pattern = _BARE if has_several_aisles else _pattern_of(codes, are_bare) or _BARE

    def place(code: str) -> tuple[str, str] | None:
        match = pattern.fullmatch(code)
        return ("-".join(match.groups()[:-1]), match.groups()[-1]) if match else None

    return place


def _pattern_of(codes: Sequence[str], are_bare: bool) -> re.Pattern[str] | None:
    """Make a pattern with groups for the aisle's words and for the bay. Words that all codes share are passed over.

    Bare codes that begin with their aisle need none, and it would leave out those few that have another shape.
    """
    numbered = [code for code in codes if len(code) <= MAX_NAME_LENGTH and _NUMBER.search(code)]
    shapes = [_WORD.sub("w", code) for code in numbered]
    if not shapes:
        return None
    ((usual, _),) = Counter(shapes).most_common(1)
    alike = (code for code, shape in zip(numbered, shapes, strict=True) if shape == usual)
    words: Words = list(zip(*map(_WORD.findall, alike), strict=False))
    if not (positions := _aisle_and_bay(words, usual.split("w"))):
        return None
    aisle, bay = positions
    if are_bare and aisle == [0]:
        return None
    parts = [
        f"({_WORD.pattern})" if at in aisle else _WORD.pattern if len(set(each)) > 1 else re.escape(each[0])
        for at, each in enumerate(words[:bay])
    ]
    return re.compile(r"[\W_]*+" + r"[\W_]++".join([*parts, r"[^\W\d_]*+(\d++).*"]), re.IGNORECASE)


def _aisle_and_bay(words: Words, separators: list[str]) -> tuple[list[int], int] | None:
    """Find the positions of the aisle's words, and of the bay. Each word follows the separator of its index."""
    varying = [at for at, each in enumerate(words) if len(set(each)) > 1]
    if not varying:
        return None
    first = varying[0]
    numbers = _positions_of(_NUMBER, words, first) or _positions_of(_LABELLED_NUMBER, words, first)
    if first and first in numbers and (len(numbers) == 1 or _has_one_aisle(words, separators, first)):
        return [first - 1], first
    bay = next((at for at in numbers if at > first), None)
    if bay is None:
        return None
    # A zone in the code is part of the aisle's name only where two zones have aisles of one name.
    before = [at for at in varying if at < bay]
    is_enough = len(set(words[before[-1]])) == len(set(zip(*(words[at] for at in before), strict=True)))
    return before[-1:] if is_enough else before, bay


def _positions_of(kind: re.Pattern[str], words: Words, first: int) -> list[int]:
    """The positions, from the first on, at which most codes have a word of this kind."""
    return [at for at in range(first, len(words)) if 2 * sum(map(bool, map(kind.match, words[at]))) > len(words[at])]


def _has_one_aisle(words: Words, separators: list[str], first: int) -> bool:
    """Whether the last word that all codes share is their aisle, and a bay and a level follow it.

    The AA of "AA-03-2" is an aisle. It is a prefix in "WH-03-2", in "AA/03-2", and where the codes go up to "AA-03-40".
    """
    if len(words) - first != 2:
        return False
    shared, before, between = words[first - 1][0], separators[first], separators[first + 1]
    if before != between and _STEP_OF_A_PATH.search(before) and len(shared) > 1:
        return False
    ends_in_a_level = len(set(words[-1])) <= MOST_LEVELS
    return bool(_SURELY_AN_AISLE.fullmatch(shared)) or (ends_in_a_level and not _NAME_OF_A_SITE.fullmatch(shared))
