"""The shelf level of a bin, read from its code. Goods that fit one level are taken to fit it anywhere."""

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ...schemas import Layout
from ...schemas.names import folded, label

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_PART = re.compile(r"\{([^{}:]*)(?::(\d+))?\}")
_LEVEL = re.compile("level|shelf|tier|height", re.IGNORECASE)
_WORD = re.compile(r"\d+|[^\W\d_]+")
_MOST_PARTS = 24


def levels_of(codes: Sequence[str], layout: Layout, places: "LocationIndex") -> dict[str, str]:
    """Read each code's level: a pattern's {level}, or else all that follows the aisle and the bay. It may be blank."""
    patterns = [_expression(text) for text in layout.codes.patterns] if layout.codes else []
    levels, listed = {}, []
    for code in codes:
        text = " ".join(code.split())
        if found := places.by_rule(code):
            match = next(filter(None, (each.fullmatch(text) for each in patterns)), None)
            levels[code] = (match and match.groupdict().get("level")) or text[found[1].place_ends :]
        else:
            listed.append(code)
    levels |= _endings(listed, places) if listed else {}
    return {code: "-".join(_WORD.findall(label(level))) for code, level in levels.items()}


def _expression(pattern: str) -> re.Pattern[str]:
    """Make an expression that finds a pattern's level. Its parts are atomic, so no code makes it backtrack."""
    pieces, expression = _PART.split(" ".join(pattern.split())), ""
    for before, name, width, after in zip(pieces[::3], pieces[1::3], pieces[2::3], pieces[3::3], strict=False):
        part = f".{{{width}}}" if width else f"(?>.+?(?={re.escape(after)}))" if after else r"\d++|[^\W\d_]++"
        is_level = _LEVEL.search(name) and "?P<level>" not in expression
        expression += f"{re.escape(before)}({'?P<level>' if is_level else '?:'}{part})"
    return re.compile(expression + re.escape(pieces[-1]), re.IGNORECASE)


def _endings(codes: list[str], places: "LocationIndex") -> dict[str, str]:
    """Read the level of listed codes: what is left after the shortest beginning that tells every bin's place."""
    known = {folded(code): place for code, place in places.table.items()}
    known |= {folded(code): places.of_location(code) for code in codes}

    def endings(parts_of: Callable[[str], tuple[str, ...]], joint: str) -> dict[str, str]:
        parts = [parts_of(code) for code in known]
        for size in range(1, min(max(map(len, parts)), _MOST_PARTS)):
            seen: dict[tuple[str, ...], object] = {}
            if all(seen.setdefault(own[:size], at) == at for own, at in zip(parts, known.values(), strict=True)):
                # Unless bins share a beginning, the ending is only the rest of the bay's number.
                return {code: joint.join(parts_of(folded(code))[size:]) for code in codes if len(seen) < len(known)}
        return {}

    by_words = endings(lambda code: tuple(_WORD.findall(code)), "-")
    runs_on = len(set(map(len, known))) == 1 and all(map(str.isalnum, known))
    return by_words or (endings(tuple, "") if runs_on else {}) or dict.fromkeys(codes, "")
