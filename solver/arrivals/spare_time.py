"""Whether the crew can afford to wait."""

from typing import NamedTuple

import numpy as np

from ..jit import Floats
from . import tuning
from .costs import Costs
from .forecast import Forecast
from .working_time import WorkingTime

_MOST_DEADLINES = 64


class SpareTime(NamedTuple):
    pressed_by: float  # The first deadline that leaves no time to wait; minus infinity if none does.
    seconds: float  # For which every picker could wait.


def spare_time(
    due: Floats, end_of_day: float, route: float, costs: Costs, forecast: Forecast, working: WorkingTime
) -> SpareTime:
    """Set the work that is due by each deadline against the crew's time.

    Waiting does a deadline no harm if the crew still catches up at some time before it: that is, it has then had time
    for the open orders and for all that have come meanwhile. So before a surge, the backlog must be gone as it begins.
    """
    deadlines = _deadlines(due, end_of_day, forecast)
    open_work = np.bincount(np.searchsorted(deadlines, due), costs.walking + costs.handling, len(deadlines)).cumsum()
    # Each row is for one deadline, and each column for a time at which to catch up. The last is the deadline itself.
    times = np.minimum(np.append(forecast.times, np.inf), deadlines[:, None])
    come = forecast.most_orders_due_by(deadlines)
    work = open_work[:, None] + costs.of_orders_to_come(np.column_stack([come, come[:, -1]]))
    reserve = (tuning.RESERVE * route + tuning.BETWEEN_CALLS) * working.pickers_by(times).clip(1)
    spare = np.where(work[:, -1] > 0, (working.by(times) - reserve - work).max(axis=1), np.inf)
    if (spare < 0).any():
        return SpareTime(float(deadlines[spare < 0][0]), 0.0)
    return SpareTime(-np.inf, float((spare / working.pickers_by(deadlines).clip(1)).min()))


def _deadlines(due: Floats, end_of_day: float, forecast: Forecast) -> Floats:
    """Return the times by which work is due, of the open orders and of those to come; or a sample, if they are many."""
    times = np.unique(np.concatenate([due, forecast.cut_offs.clip(0, end_of_day), [end_of_day]]))
    return times[np.unique(np.linspace(0, len(times) - 1, _MOST_DEADLINES).round().astype(np.int64))]
