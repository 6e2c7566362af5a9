"""A request's pace and pickers, checked."""

import math
from collections.abc import Sequence

import numpy as np

from ...schemas import Order, Pace, Picker, PickList, Request
from ...schemas.consistency import check_crew, check_has_pace
from ...schemas.errors import invalid_request
from ..floors.floor import Floor
from ..jit import Floats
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
    breaks = [_breaks_of(picker) for picker in request.pickers]
    begins, ends = np.array([each for own in breaks for each in own], np.float64).reshape(-1, 2).T - origin
    shifts = Shifts(
        available - origin, until - origin, bounds_of([len(own) for own in breaks]), begins.copy(), ends.copy()
    )
    return Crew([each.id for each in request.pickers], origin, shifts)


def _breaks_of(picker: Picker) -> list[tuple[float, float]]:
    """Return the breaks that are still to come or under way, in order, with those that overlap joined."""
    joined: list[tuple[float, float]] = []
    for begins, ends in sorted(map(tuple, picker.breaks)):
        if joined and begins <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(joined[-1][1], ends)
        elif ends > max(begins, picker.available_at):
            joined.append((begins, ends))
    return joined


def release_times(listed: Sequence[Order | PickList], crew: Crew | None) -> Floats:
    """Return the release times on the solver's clock; minus infinity where there is none."""
    release = np.array([-math.inf if each.released_at is None else each.released_at for each in listed], np.float64)
    return release - crew.origin if crew else release


def due_times(listed: Sequence[Order | PickList], crew: Crew | None) -> Floats:
    """Return the due times on the solver's clock; infinite where there is none."""
    due = np.array([math.inf if each.due is None else each.due for each in listed], np.float64)
    return due - crew.origin if crew else due
