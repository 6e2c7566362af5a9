"""A request's pace and pickers, checked."""

import math
from collections.abc import Sequence

import numpy as np

from ...schemas import Order, Pace, Picker, PickList, Request
from ...schemas.errors import invalid_request, quoted
from ..floors.floor import Floor
from ..jit import Floats
from ..model.times import Crew, Shifts
from ..wave import bounds_of

_TIMES = ("due", "a due time"), ("released_at", "a release time")


def checked_pace(request: Request, floor: Floor) -> Pace | None:
    """Return the pace that applies, once each field that needs another is known to have it."""
    pace = request.pace or floor.pace
    if not request.pickers:
        listed: Sequence[PickList | Order] = request.pick_lists or request.orders or []
        for index, each in enumerate(listed):
            if each.due is not None or each.released_at is not None:
                field, (name, what) = "orders" if request.orders else "pick_lists", _TIMES[each.due is None]
                raise invalid_request(f"{field}[{index}].{name}", f"{what} needs `pickers`")
        if request.arrivals:
            raise invalid_request("arrivals", "`arrivals` need `pickers`")
    elif pace is None:
        raise invalid_request("pickers", "`pickers` need a `pace`")
    if pace is not None and not pace.speed > 0:
        raise invalid_request("pace.speed", "a speed above 0 is needed")
    return pace


def crew_of(request: Request) -> Crew | None:
    if not request.pickers:
        return None
    number_of: dict[str, int] = {}
    for index, picker in enumerate(request.pickers):
        if number_of.setdefault(picker.id, index) != index:
            raise invalid_request(f"pickers[{index}].id", f"the id {quoted(picker.id)} is used twice")
    available = np.array([each.available_at for each in request.pickers], np.float64)
    origin = float(available.min())
    until = np.array([math.inf if each.until is None else each.until for each in request.pickers], np.float64)
    breaks = [_breaks_of(picker, index) for index, picker in enumerate(request.pickers)]
    begins, ends = np.array([each for own in breaks for each in own], np.float64).reshape(-1, 2).T - origin
    shifts = Shifts(
        available - origin, until - origin, bounds_of([len(own) for own in breaks]), begins.copy(), ends.copy()
    )
    return Crew([*number_of], origin, shifts)


def _breaks_of(picker: Picker, index: int) -> list[tuple[float, float]]:
    """Return the breaks that are still to come or under way, in order, with those that overlap joined."""
    for number, (begins, ends) in enumerate(picker.breaks):
        if not begins <= ends:
            cause = f"a break of {quoted(picker.id)} ends at {ends:.15g}, before it begins at {begins:.15g}"
            raise invalid_request(f"pickers[{index}].breaks[{number}]", cause)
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
