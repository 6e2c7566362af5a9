"""The way of a request with `slotting`: solve it as it is, search for moves, and solve it again after them."""

from collections.abc import Callable
from typing import NamedTuple

from ...schemas import Move, Request, Result, SlottingEffect
from ...schemas.consistency import check_slotting
from ..effort import Effort
from ..floors.floor import Floor
from ..lines.to_routes import total_of
from .bins import offer_of
from .choosing import moves_for
from .like_efforts import without_the_clock
from .moving import after_moves
from .trips import History

_SOLVING_SHARE = 0.12  # Of the limit, for each solve of the history.
_FEW_ORDERS = 40  # So few show no pattern, so their very carts are tried too.


class _Advice(NamedTuple):
    distance: float
    moves: list[Move]
    result: Result


def advised(request: Request, floor: Floor, effort: Effort, answer: Callable[[Request, Effort], Result]) -> Result:
    """Find the moves. `answer` solves a request as if it had no `slotting`."""
    assert request.slotting
    check_slotting(request)
    offer, most_moves = offer_of(request.slotting, floor, effort), request.slotting.moves
    history, began = History(request, floor, offer, effort), effort.spent
    rounds = 3 if history.has_carts and len(history) <= _FEW_ORDERS else 1

    def solved(moves: list[Move]) -> _Advice:
        asked = after_moves(request, floor, moves) if moves else request
        result = answer(asked, without_the_clock(request, effort, _SOLVING_SHARE / rounds))
        return _Advice(total_of([route.distance for route in result.routes]), moves, result)

    best = before = solved([])
    seconds_to_solve = 1.2 * (effort.spent - began) + began
    for turn in range(rounds if history.can_change and most_moves else 0):
        trips = history.as_single_trips() if turn == rounds // 2 else history.as_carts_of(best.result)
        own = effort.part(effort.left() / (rounds - turn) - seconds_to_solve, effort.work and 1 + effort.work // rounds)
        moves = moves_for(floor, offer, trips, history.has_carts, most_moves, own)
        found = solved(moves) if moves else before
        if found.distance < best.distance and len(found.result.rejected) <= len(before.result.rejected):
            best = found
    best.result.moves, best.result.slotting = best.moves, SlottingEffect(before.distance)
    return best.result
