"""Learning the moves on the earlier days, and measuring them on the later ones. Nothing here prints."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from msgspec.structs import replace

from ...files.notes import InputError
from ...schemas import Move, Pick, PickList, Rejection, Request, Result, Slotting
from ...schemas.limits import MAX_LISTS
from .days import Days, Split, line_count, measured_part, split
from .items import picks_in
from .reading import History
from .rule import by_the_rule

LEAST_WORK, WORK_A_LINE = 20_000_000, 1000  # The default for the search.
_MEASURING_SHARE = 1 / 8  # Of the search's limit, for each walk through the later days.
_POINTS = 8
_LEARNING_SHARE = 0.3  # Of the progress.


class Walk(NamedTuple):
    """The total distance and time of the later days."""

    distance: float
    seconds: float | None  # Where there is a pace.


class Point(NamedTuple):
    """The later days after the first so many moves, which make whole steps."""

    moves: int
    steps: int
    ours: Walk
    rule: Walk


@dataclass
class Study:
    """The moves that were found, and what they save on the later days."""

    days: Split
    moves: list[Move]
    rejected: list[Rejection]
    before: Walk | None = None  # None where nothing was measured.
    curve: list[Point] = field(default_factory=list)  # The last point has all the moves.
    measured_share: float = 1.0  # Of the later days' lines.


def study(history: History, most_moves: int, tick: Callable[[float], None] = lambda _: None) -> Study:
    """Find moves on the earlier days and measure them on the later ones. `tick` gets the share of work done."""
    days, template = split(history.days), history.template
    if not (template.work_limit or template.time_limit):
        template = replace(template, work_limit=max(LEAST_WORK, WORK_A_LINE * line_count(days.earlier)))
    learnt = _solved(history, _asked(template, days.earlier), slotting=Slotting(most_moves, history.bins))
    if not any(route.sequence for route in learnt.routes):
        example = "".join(f": row {line.id}: {line.message}" for line in learnt.rejected[:1])
        raise InputError(f"no order can be picked{example}")
    found = Study(days, learnt.moves or [], history.rejected + learnt.rejected)
    tick(_LEARNING_SHARE)
    if days.later and found.moves:
        _measure(history, template, found, lambda share: tick(_LEARNING_SHARE + share * (1 - _LEARNING_SHARE)))
    found.rejected.sort(key=lambda line: int(line.id))
    tick(1.0)
    return found


def _measure(history: History, searching: Request, found: Study, tick: Callable[[float], None]) -> None:
    """Walk the later days with no move, with ours and with the rule's: the same seed and work each time.

    None has a time limit, which a busy moment would turn into a saving or a loss.
    """
    from ...solver.facade import work_within

    later = measured_part(found.days.later)
    found.measured_share = line_count(later) / line_count(found.days.later)
    work = work_within(searching, searching.time_limit, _MEASURING_SHARE)
    template = replace(searching, work_limit=work, time_limit=None)
    unmoved = _solved(history, _asked(template, later))
    found.before = Walk(unmoved.distance, unmoved.duration)
    found.rejected += unmoved.rejected

    def walk(moves: Sequence[Move]) -> Walk | None:
        result = _solved(history, _asked(template, later, moves))
        # One-way aisles can make an order unwalkable, and a walk with fewer orders would pass for a saving.
        return Walk(result.distance, result.duration) if len(result.rejected) <= len(unmoved.rejected) else None

    picks = Counter(pick.location or "" for pick in picks_in(found.days.earlier))
    rule = by_the_rule(history.bins, picks, _from_the_depot(history, template), len(found.moves))
    counts = _counts_to_measure(found.moves)
    for done, count in enumerate(counts, 1):
        ours, theirs = walk(found.moves[:count]), walk(_whole_steps(rule, count))
        if ours is None or theirs is None:
            found.before, found.curve = None, []
            return
        found.curve.append(Point(count, found.moves[count - 1].step, ours, theirs))
        tick(done / len(counts))


def _whole_steps(moves: list[Move], most: int) -> list[Move]:
    return moves if most >= len(moves) else [move for move in moves[:most] if move.step != moves[most].step]


def _counts_to_measure(moves: list[Move]) -> list[int]:
    """Choose numbers of moves that end a step. They lie closer at first, where the saving climbs fastest."""
    ends = sorted({move.step: count for count, move in enumerate(moves, 1)}.values())
    wanted = (len(moves) * (point / _POINTS) ** 1.5 for point in range(1, _POINTS + 1))
    return ends if len(ends) <= _POINTS else sorted({ends[bisect_left(ends, count)] for count in wanted})


def _from_the_depot(history: History, template: Request) -> dict[str, float]:
    """Measure the walk for one pick at each bin that can be reached."""
    from ...solver.facade import locations_of

    place_of = {each.location: locations_of(history.floor).of_location(each.location) for each in history.bins}
    codes = list({place: code for code, place in place_of.items()}.values())
    distance: dict[tuple[int, float], float] = {}
    for at in range(0, len(codes), MAX_LISTS):
        lists = [PickList(code, [Pick("1", location=code)]) for code in codes[at : at + MAX_LISTS]]
        result = _solved(history, template, pick_lists=lists, cart=None, algorithm="as_listed")
        distance |= {place_of[route.id]: route.distance for route in result.routes if route.sequence}
    return {code: distance[place] for code, place in place_of.items() if place in distance}


def _asked(template: Request, days: Days, moves: Sequence[Move] = ()) -> Request:
    """Make the request for these days, with each pick where it is after the moves."""
    target: dict[str | None, str] = {move.source: move.target for move in moves}

    def moved(picks: list[Pick]) -> list[Pick]:
        return [replace(pick, location=target[pick.location]) if pick.location in target else pick for pick in picks]

    orders = [order for own in days.values() for order in own]
    if template.cart:
        return replace(template, orders=[replace(order, picks=moved(order.picks)) for order in orders])
    return replace(template, pick_lists=[PickList(order.id, moved(order.picks)) for order in orders])


def _solved(history: History, request: Request, **fields: Any) -> Result:
    from ...solver import solve

    result = solve(replace(request, **fields), history.floor)
    if result.error:
        raise InputError(f"the history cannot be routed: {result.error.message}")
    return result
