"""Many rows with few causes, as a count and an example for each cause."""

import re
from collections.abc import Hashable, Iterable

from ..schemas import Rejection

_MOST_CAUSES = 20
_PARTICULARS = re.compile(r'"[^"]*"|[-+]?\d[\d.,]*')


def cause_of(message: str) -> str:
    """The message without its names and numbers."""
    return _PARTICULARS.sub("", message)


def by_cause(examples: Iterable[tuple[Hashable, str]]) -> list[tuple[int, str]]:
    """Group (cause, text) pairs by cause. Return each cause's count and first text, the commonest first."""
    groups: dict[Hashable, tuple[int, str]] = {}
    for cause, text in examples:
        count, first = groups.get(cause, (0, text))
        groups[cause] = count + 1, first
    return sorted(groups.values(), key=lambda group: -group[0])


def details_by_cause(examples: Iterable[tuple[Hashable, str]]) -> list[str]:
    """Group (cause, text) pairs by cause, as the details of a note."""
    groups = by_cause(examples)
    lines = [text if count == 1 else f"{count:,} like {text}" for count, text in groups[:_MOST_CAUSES]]
    if rest := groups[_MOST_CAUSES:]:
        lines.append(f"and {sum(count for count, _ in rest):,} of {len(rest):,} other causes")
    return lines


def rejections_by_cause(rejected: Iterable[Rejection]) -> list[str]:
    """Group a table's rejected rows by cause, as the details of a note."""
    return details_by_cause((cause_of(line.message), f"row {line.id}: {line.message}") for line in rejected)
