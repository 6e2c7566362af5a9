"""Building the problem from the lines and orders that are admitted.

The request's orders and lines are numbered as they come. The problem numbers anew those that are kept, with each part
of a split order as an order: `source` leads from the problem's orders back to the request's.
"""

from typing import Any, NamedTuple

import numpy as np

from ...schemas import Notice, Rejection, Request, Short
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Flags, Floats, Ints
from ..lines.to_arrays import ranks_of
from ..model.packing import FULL, packed_tightly
from ..model.problem import Orders, Problem, ProblemLines
from ..model.stock import Takes
from ..wave import Wave, bounds_of, runs_from
from .admission import Admitted, admit
from .crew import checked_pace, crew_of, due_times, release_times
from .splitting import limits_of, loads_by_line, loads_of, parts_of, why_too_large

_SPLITTING_SHARE, _PACKING_SHARE = 0.15, 0.05  # Of the time limit.
_LEAST_SECONDS_TO_SHARE = 0.1


class Intake(NamedTuple):
    problem: Problem
    takes: Takes  # Each line at the nearest bins that were left for it.
    rejected: list[Rejection]
    short: list[Short]
    warnings: list[Notice]


def take_in(request: Request, floor: Floor, effort: Effort) -> Intake:
    """Check a request, and turn what can be planned of it into a problem."""
    pace, crew = checked_pace(request, floor), crew_of(request)
    listed: list[Any] = request.pick_lists or request.orders or []
    rush, due = np.array([each.priority == "rush" for each in listed], bool), due_times(listed, crew)
    limits, load, too_large = np.ones(4), np.ones((len(listed), 4)), {}
    if request.cart:
        limits, load = limits_of(request.cart), loads_of(listed)
        for at in np.flatnonzero((load > limits * FULL).any(axis=1)).tolist():
            if cause := why_too_large(listed[at], load[at], request.cart):
                too_large[at] = cause
    admitted = admit(request, floor, np.lexsort((_as_planned(due, rush), ~rush)), too_large, effort)

    part, loads_of_parts = _split(floor, admitted, listed, load / limits, limits, effort)
    parts = np.array(admitted.is_kept, np.int64)
    parts[[*loads_of_parts]] = [len(each) for each in loads_of_parts.values()]
    source, first_part = np.arange(len(listed)).repeat(parts), bounds_of(parts)
    load = load[source]
    for at, loads in loads_of_parts.items():
        load[first_part[at] : first_part[at + 1], 1:] = loads
    lines, takes = _lines(admitted, first_part[admitted.order] + part)

    number_of: dict[str | None, int] = {}
    asked = [listed[each] for each in source.tolist()]
    group = np.arange(len(asked))
    if request.cart:
        group[:] = [number_of.setdefault(each.group, len(number_of)) for each in asked]
    rush, due, own = rush[source], _as_planned(due[source], rush[source]), admitted.own
    start, share, rush_cart = own.start[source], _binding(load / limits), np.full(len(asked), -1)
    if len(rushed := np.flatnonzero(rush)):
        rushed = rushed[np.lexsort((due[rushed], group[rushed]))]
        seconds = _PACKING_SHARE * max(effort.planned_seconds, _LEAST_SECONDS_TO_SHARE)
        rush_cart[rushed] = packed_tightly(share[rushed], group[rushed], seconds)
    orders = Orders(
        asked,
        whole=admitted.is_kept.cumsum()[source] - 1,
        first_line=bounds_of(np.bincount(lines.order, minlength=len(source))),
        load=load,
        share=share,
        group=group,
        rush=rush,
        rush_cart=rush_cart,
        due=due,
        release=release_times(asked, crew).clip(0),
        start=start,
        end=start if own.at_depot else own.end[source],
    )
    problem = Problem(floor, request.algorithm, orders, lines, admitted.served.supply, pace, crew, bool(request.cart))
    return Intake(problem, takes, admitted.rejected, admitted.short, admitted.warnings)


def _as_planned(due: Floats, rush: Flags) -> Floats:
    """Give each rush order that has no due time the earliest."""
    return np.where(rush & np.isinf(due), due.min(initial=np.inf), due)


def _binding(share: Floats) -> Floats:
    """Leave out the limits that the whole wave keeps, but for one, which the kernels want."""
    total = share.sum(axis=0)
    return share[:, (total > 1) | (np.arange(len(total)) == total.argmax())].copy()


def _split(
    floor: Floor, admitted: Admitted, orders: list[Any], share: Floats, limits: Floats, effort: Effort
) -> tuple[Ints, dict[int, Floats]]:
    """Return each line's part of its order; and for each order that is split, its parts' lines, weight and volume."""
    part, loads_of_parts = np.zeros(len(admitted.picks), np.int64), dict[int, Floats]()
    large = np.flatnonzero(admitted.is_kept & (share > FULL).any(axis=1)).tolist()
    if not large:
        return part, {}
    takes, options, own = admitted.served.takes, admitted.served.supply.options, admitted.own
    first_take = bounds_of(np.bincount(takes.line, minlength=len(admitted.served.item)))
    first_line, splitting = (
        np.searchsorted(admitted.order, large).tolist(),
        effort.part(_SPLITTING_SHARE * effort.seconds),
    )
    for at, begin in zip(large, first_line, strict=True):
        loads, lines = loads_by_line(orders[at]), slice(begin, begin + len(orders[at].picks))
        served_as = admitted.served_as[lines]
        sizes = first_take[served_as + 1] - first_take[served_as]
        option, line = takes.option[runs_from(first_take[served_as], sizes)], np.arange(len(sizes)).repeat(sizes)
        rank = ranks_of([orders[at].picks[each] for each in line.tolist()])
        steps = Wave(options.lane[option], options.position[option], bounds_of([len(line)]), own.start, own.end, rank)
        part[lines] = parts_of(floor, loads / limits[1:], steps, line, splitting)
        loads_of_parts[at] = np.array([np.bincount(part[lines], each) for each in loads.T], np.float64).T
    return part, loads_of_parts


def _lines(admitted: Admitted, order_of_line: Ints) -> tuple[ProblemLines, Takes]:
    """Number the lines that are kept order after order, and their takes with them."""
    kept = np.flatnonzero((admitted.served_as >= 0) & admitted.is_kept[admitted.order])
    kept = kept[np.argsort(order_of_line[kept], kind="stable")]
    served, served_as = admitted.served, admitted.served_as[kept]
    number = np.full(len(served.item), -1)
    number[served_as] = np.arange(len(kept))
    takes = served.takes._replace(line=number[served.takes.line]).select(number[served.takes.line] >= 0)
    picks = [admitted.picks[each] for each in kept.tolist()]
    lines = ProblemLines(
        picks,
        order_of_line[kept],
        served.item[served_as],
        np.bincount(takes.line, takes.amount, len(kept)).astype(np.int64),
        served.first_option[served_as],
        served.end_option[served_as],
        ranks_of(picks),
    )
    return lines, takes
