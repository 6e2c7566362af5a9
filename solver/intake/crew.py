"""A request's pace and pickers, checked."""

import math
from collections.abc import Sequence

import numpy as np

from ...schemas import Order, Pace, PickList, Request
from ...schemas.errors import invalid_request, quoted
from ..floors.floor import Floor
from ..jit import Floats
from ..model.times import Crew, Shifts


def checked_pace(request: Request, floor: Floor) -> Pace | None:
    """Return the pace that applies, once each field that needs another is known to have it."""
    pace = request.pace or floor.pace
    if not request.pickers:
        listed: Sequence[PickList | Order] = request.pick_lists or request.orders or []
        for index, each in enumerate(listed):
            if each.due is not None:
                field = "orders" if request.orders else "pick_lists"
                raise invalid_request(f"{field}[{index}].due", "a due time needs `pickers`")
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
    return Crew([*number_of], origin, Shifts(available - origin))


def due_times(listed: Sequence[Order | PickList], crew: Crew | None) -> Floats:
    """Return the due times on the solver's clock; infinite where there is none."""
    due = np.array([math.inf if each.due is None else each.due for each in listed], np.float64)
    return due - crew.origin if crew else due
