"""The way of a request with `slotting`: solve it as it is, search for moves, and solve it again after them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...schemas import Move, Request, Result, SlottingEffect
from ...schemas.consistency import check_slotting
from ..effort import Effort
from ..floors.floor import Floor
from ..lines.to_routes import total_of
from .bins import after_moves, offer_of
from .search import searched_bins
from .steps import Gains
from .trips import History, Trips

_SOLVING_SHARE = 0.12  # Of the time, for each solve of the history.
_SEARCHING_SHARE = 0.85  # Of what is left beside those. The rest is for judging the steps.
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
    has_few = request.orders is not None and len(history) <= _FEW_ORDERS
    rounds = 3 if has_few else 1

    def solved(asked: Request, moves: list[Move]) -> _Advice:
        result = answer(asked, effort.as_a_request(_SOLVING_SHARE / rounds))
        return _Advice(total_of([route.distance for route in result.routes]), moves, result)

    best = before = solved(request, [])
    seconds_to_solve = 1.2 * (effort.spent - began) + began

    def advice_for(trips: Trips, rounds_left: int) -> _Advice:
        own = effort.part(effort.left() / rounds_left - seconds_to_solve)
        searching = effort.part(_SEARCHING_SHARE * own.seconds, effort.work and 1 + effort.work // rounds)
        found = searched_bins(floor, offer, trips, most_moves, searching)
        steps = Gains(floor, offer, trips, found, own.part(own.left())).worthwhile_first()
        bin_of, moves = np.arange(len(found)), []
        for number, step in enumerate(steps, 1):
            bin_of[step] = found[step]
            moves += [Move(offer.locations[each], offer.locations[found[each]], number) for each in step]
        return solved(after_moves(request, floor, offer, bin_of), moves) if moves else before

    for turn in range(rounds if history.can_change and most_moves else 0):
        trips = history.as_single_trips() if turn == rounds // 2 else history.as_carts_of(best.result)
        found = advice_for(trips, rounds - turn)
        if found.distance < best.distance and len(found.result.rejected) <= len(before.result.rejected):
            best = found
    best.result.moves, best.result.slotting = best.moves, SlottingEffect(before.distance)
    return best.result
