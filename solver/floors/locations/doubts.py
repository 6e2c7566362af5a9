"""Warnings about codes that a rule placed while it ignored a part that may matter."""

from collections import defaultdict
from collections.abc import Iterable

from ....schemas import Notice
from ....schemas.errors import quoted
from ....schemas.names import label
from .index import LocationIndex

_MOST_NAMED = 8


def doubts(places: LocationIndex, codes: Iterable[str]) -> list[Notice]:
    """Warn where the pattern ignores a part of these codes that may matter."""
    values: dict[tuple[str, int], dict[str, str]] = defaultdict(dict)  # By part and lane, then by label.
    overlong = []
    for code in dict.fromkeys(codes):
        found = places.by_rule(code)
        if found is None:
            continue
        (lane, _), reading = found
        for part, value in reading.zones:
            values[part, lane].setdefault(label(value), value)
        if reading.overflow and reading.overflow[-1] > reading.place_ends:
            overlong.append(code)

    clashing: dict[str, dict[str, str]] = defaultdict(dict)
    for (part, _), seen in values.items():
        if len(seen) > 1:
            clashing[part] |= seen
    notices = [_zones_on_one_spot(part, sorted(seen.values())) for part, seen in clashing.items()]
    if overlong:
        cause = f"codes such as {quoted(overlong[0])} have more parts than the pattern, which ignores the rest"
        notices.append(Notice("ignored_parts", f"{cause}; check where `pickroute layout show` puts one"))
    return notices


def _zones_on_one_spot(part: str, values: list[str]) -> Notice:
    named = ", ".join(map(quoted, values[:_MOST_NAMED]))
    more = f" and {len(values) - _MOST_NAMED:,} more" if len(values) > _MOST_NAMED else ""
    cause = f"the pattern ignores {{{part}}}, so {named}{more} fall on the same aisles"
    return Notice("ignored_zone", f"{cause}. If they lie apart the distances are wrong: give each its own aisles")
