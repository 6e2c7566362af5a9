"""What is said of a request with `slotting`: its moves, and what they save."""

import math
from collections.abc import Callable, Sequence
from html import escape

from ...files.notes import counted
from ...schemas import Result
from ..markup import each_as

_MOST_IN_A_REPORT = 20_000


def rows_of_moves(results: Sequence[Result]) -> list[list[str]]:
    """Return a header and a row for each move. The request is named where there are several."""
    rows = [[each.id, str(x.step), x.source, x.target] for each in results for x in each.moves or ()]
    return [row[len(results) == 1 :] for row in [["Request", "Step", "From", "To"], *rows]]


def on_moves(results: Sequence[Result], length: Callable[[float], str]) -> list[str]:
    """State what the moves alone save. `length` writes a distance with its unit."""
    moved = [each for each in results if each.moves]
    if not moved:
        return ["No move was found that shortens the walk."] * any(each.slotting for each in results)
    before = math.fsum(each.slotting.distance_before for each in moved if each.slotting)
    after, count = math.fsum(each.distance for each in moved), sum(len(each.moves or ()) for each in moved)
    of_some = f" of {counted(len(moved), 'request')}" * (len(moved) < len(results))
    return [
        f"With {counted(count, 'move')}, pickroute's walk{of_some} falls from {length(before)} to {length(after)}: "
        f"{1 - after / before:.1%} less. Our routes hold only after the moves; the other ways are before them.",
        "The moves were chosen for these very picks, so later days will save less; pickroute slot measures that.",
    ]


def moves_section(results: Sequence[Result]) -> str:
    """Return the report's list of moves as HTML; or nothing, where there are none."""
    header, *rows = rows_of_moves(results)
    if not rows:
        return ""
    cut = f", of which the first {_MOST_IN_A_REPORT:,} are shown" * (len(rows) > _MOST_IN_A_REPORT)
    body = "".join(f"<tr>{each_as('<td>{}</td>', row)}</tr>" for row in rows[:_MOST_IN_A_REPORT])
    return (
        f'<section id="moves"><h2 id="moves-title">{escape(counted(len(rows), "move"))} to make first{cut}</h2>'
        '<div class="scrolls" tabindex="0" role="region" aria-labelledby="moves-title">'
        f"<table><thead><tr>{each_as('<th>{}</th>', header)}</tr></thead><tbody>{body}</tbody></table></div></section>"
    )
