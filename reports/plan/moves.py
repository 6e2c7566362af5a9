"""What is said of a request with `slotting`: its moves, and what they save."""

from collections.abc import Sequence

from ...files.notes import counted
from ...jobs.routing.plan import PickPlan
from ...jobs.walks import saved
from ...schemas import Result
from ..text import length


def rows_of_moves(results: Sequence[Result]) -> list[list[str]]:
    """Return a header and a row for each move. The request is named where there are several."""
    rows = [[each.id, str(x.step), x.source, x.target] for each in results for x in each.moves or ()]
    return [row[len(results) == 1 :] for row in [["Request", "Step", "From", "To"], *rows]]


def on_moves(plan: PickPlan) -> list[str]:
    """State what the moves alone save."""
    if plan._moves is None:
        return ["No move was found that shortens the walk."] * any(each.slotting for each in plan.results)
    moves, requests, before, after = plan._moves
    of_some = f" of {counted(requests, 'request')}" * (requests < len(plan.results))
    falls = f"from {length(before, plan.unit)} to {length(after, plan.unit)}: {saved(after, before):.1%} less"
    return [
        f"With {counted(moves, 'move')}, pickroute's walk{of_some} falls {falls}. "
        "Our routes hold only after the moves; the other ways are before them.",
        "The moves were chosen for these very picks, so later days will save less; pickroute slot measures that.",
    ]
