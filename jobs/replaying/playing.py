"""Playing one day in all three ways."""

import math

from ..runners import Runner
from .as_they_come import play_as_they_come
from .days import Day, ReplayRules, Tick
from .dispatch import Dispatch, Play
from .figures import AS_THEY_COME, IN_WAVES, SITE, PlayedDay, SiteWay
from .forecast import DayForecast
from .in_waves import play_our_waves
from .planner import Planner
from .site_ways import site_ways
from .staffing import fewest_pickers, most_tried

_WAVES_SHARE, _TRIALS = 0.1, 3  # For the progress: the waves' part of a pass, and the usual number of trials.


def play_day(rules: ReplayRules, day: Day, runner: Runner) -> PlayedDay:
    """Play one day. The site's trips are left to be chosen, among its ways."""
    planner, forecast = Planner(rules, runner), DayForecast(day, rules.margin)
    seeks_fewest = rules.seeks_fewest and (day.has_cut_offs or math.isfinite(day.shift_end))
    progress = _DayProgress(runner.tick, passes=1 + _TRIALS * seeks_fewest)
    played = PlayedDay(day, {}, {}, most_tried(day), {}, forecast.margin_needed())

    sites, is_enough = site_ways(day, planner, rules), False
    for way, play in sites.items():
        play(dispatch := Dispatch(day, day.pickers))
        best_routed = planner.best_routed([trip.load.orders for trip in dispatch.trips])
        played.site_ways[way] = SiteWay(
            dispatch.trips, len(dispatch.missed), math.fsum(x.duration for x in best_routed)
        )
        is_enough |= dispatch.has_sufficed
    if seeks_fewest:
        played.fewest_pickers[SITE] = fewest_pickers(day, sites.values(), is_enough)

    ours: dict[str, Play] = {
        IN_WAVES: lambda dispatch: play_our_waves(day, planner, dispatch, progress.next_part(_WAVES_SHARE)),
        AS_THEY_COME: lambda dispatch: play_as_they_come(
            day, planner, forecast, dispatch, progress.next_part(1 - _WAVES_SHARE)
        ),
    }
    for way, play in ours.items():
        play(dispatch := Dispatch(day, day.pickers))
        played.trips[way] = dispatch.trips
        if seeks_fewest:
            played.fewest_pickers[way] = fewest_pickers(day, [play], dispatch.has_sufficed)
    runner.tick(1.0)
    return played


class _DayProgress:
    """Shares out a day's progress among its passes: the first one, and trials with other crew sizes.

    The number of trials is not known ahead, so a part takes at most half of what is left, unless there is one pass.
    """

    def __init__(self, tick: Tick, passes: int) -> None:
        self._tick, self._passes, self._done = tick, passes, 0.0

    def next_part(self, size: float) -> Tick:
        before = self._done
        size = min(size / self._passes, (1 - before) / (2 if self._passes > 1 else 1))
        self._done += size
        return lambda share: self._tick(before + size * share)
