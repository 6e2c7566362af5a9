"""A request's pace and pickers, checked."""

import math
from collections.abc import Sequence
from itertools import chain

import numpy as np

from ...schemas import Order, Pace, Picker, PickList, Request
from ...schemas.consistency import check_crew, check_has_pace
from ...schemas.errors import invalid_request
from ..floors.floor import Floor
from ..jit import Floats, Ints
from ..model.times import Crew, Shifts
from ..wave import bounds_of


def checked_pace(request: Request, floor: Floor) -> Pace | None:
    """Return the pace that applies, once each field that needs another is known to have it."""
    pace = request.pace or floor.pace
    check_has_pace(request, pace is not None)
    check_crew(request)
    if pace is not None and not pace.speed > 0:
        raise invalid_request("pace.speed", "a speed above 0 is needed")
    return pace


def crew_of(request: Request) -> Crew | None:
    if not request.pickers:
        return None
    available = np.array([each.available_at for each in request.pickers], np.float64)
    origin = float(available.min())
    until = np.array([math.inf if each.until is None else each.until for each in request.pickers], np.float64)
    picker, begins, ends = _breaks_of(request.pickers, available)
    first_break = bounds_of(np.bincount(picker, minlength=len(available)))
    shifts = Shifts(available - origin, until - origin, first_break, begins - origin, ends - origin)
    return Crew([each.id for each in request.pickers], origin, shifts)


def _breaks_of(pickers: list[Picker], available: Floats) -> tuple[Ints, Floats, Floats]:
    """Return each break's picker, beginning and end, in order. Past ones are left out, and overlapping ones joined."""
    picker = np.arange(len(pickers)).repeat([len(each.breaks) for each in pickers])
    times = chain.from_iterable(chain.from_iterable(each.breaks for each in pickers))
    begins, ends = np.fromiter(times, np.float64).reshape(-1, 2).T
    kept = np.flatnonzero(ends > np.maximum(begins, available[picker]))
    # Complex numbers are ordered by their real part first, so one running maximum serves every picker.
    begins, ends = picker[kept] + 1j * begins[kept], picker[kept] + 1j * ends[kept]
    in_turn = np.argsort(begins, kind="stable")
    begins, latest_end = begins[in_turn], np.maximum.accumulate(ends[in_turn])
    is_first = np.append(True, begins[1:] > latest_end[:-1])[: len(begins)]
    return picker[kept][is_first], begins.imag[is_first], latest_end.imag[np.roll(is_first, -1)]


def release_times(listed: Sequence[Order | PickList], crew: Crew | None) -> Floats:
    """Return the release times on the solver's clock; minus infinity where there is none."""
    release = np.array([-math.inf if each.released_at is None else each.released_at for each in listed], np.float64)
    return release - crew.origin if crew else release


def due_times(listed: Sequence[Order | PickList], crew: Crew | None) -> Floats:
    """Return the due times on the solver's clock; infinite where there is none."""
    due = np.array([math.inf if each.due is None else each.due for each in listed], np.float64)
    return due - crew.origin if crew else due
