"""Playing a history's days in all three ways, side by side on the cores. Nothing here prints."""

import dataclasses
import functools
import math
import multiprocessing
import os
import signal
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, wait
from typing import Any

from ...files.notes import InputError
from ..runners.cores import usable_cores
from .as_they_come import play_as_they_come
from .days import Day, Tick, deadline
from .figures import AS_THEY_COME, IN_WAVES, SITE, Played, SiteWay, figures_by_site_way
from .forecast import Forecast
from .in_waves import play_our_waves
from .reading import History
from .roster import Roster
from .site_ways import Play, site_ways
from .staffing import fewest_pickers

_ORDERS_WORTH_PROCESSES = 300  # A new process takes a few seconds to load the solver.
_WAVES_SHARE, _TRIALS = 0.1, 3  # For the progress: the waves' part of a pass, and the usual number of trials.
_shares: Any  # In a process of the pool: each day's progress.


def replay(
    history: History, tick: Tick = lambda _: None, processes: int | None = None, fewest: bool = True
) -> list[Played]:
    """Play every day of the history in all three ways.

    `tick` is called after each plan, or ten times a second. An exception from it cancels the replay.
    """
    days, sizes = history.days, [len(day.orders) for day in history.days]
    play = functools.partial(play_day, dataclasses.replace(history, days=[], rejected=[]), fewest)
    processes = min(processes or (usable_cores() if sum(sizes) >= _ORDERS_WORTH_PROCESSES else 1), len(days))
    shares = multiprocessing.get_context("spawn").RawArray("d", len(days))

    def tell() -> None:
        tick(math.fsum(share * size for share, size in zip(shares, sizes, strict=True)) / sum(sizes))

    def tell_of(number: int, share: float) -> None:
        shares[number] = share
        tell()

    if processes > 1:
        return _with_the_sites_best_way(_side_by_side(play, days, processes, shares, tell))
    return _with_the_sites_best_way([play(day, functools.partial(tell_of, number)) for number, day in enumerate(days)])


def _with_the_sites_best_way(days: list[Played]) -> list[Played]:
    """Credit the site with the way that misses the fewest deadlines over all the days, and then takes least time."""
    figures = figures_by_site_way(days)
    best = min(figures, key=figures.__getitem__)
    for played in days:
        played.site_way, played.trips = best, {SITE: played.site_ways[best].trips} | played.trips
    return days


def play_day(history: History, fewest: bool, day: Day, tick: Tick) -> Played:
    """Play one day. The site's trips are left to be chosen, among its ways."""
    planner, shift_end, forecast = history.planner, day.shift_end, Forecast(day, history.margin)
    fewest = fewest and any(math.isfinite(deadline(order, shift_end)) for order in day.orders)
    progress, played = _Progress(tick, 1 + _TRIALS * fewest), Played(day, {}, {}, {}, forecast.margin_needed())
    sites = site_ways(day, planner, history.has_own_waves, history.is_site_way_assumed)
    for way, play in sites.items():
        play(roster := Roster(day, day.pickers))
        best_routed = planner.best_routed([trip.load.orders for trip in roster.trips])
        played.site_ways[way] = SiteWay(roster.trips, math.fsum(load.duration for load in best_routed))
    if fewest:
        played.fewest_pickers[SITE] = fewest_pickers(day, [x.trips for x in played.site_ways.values()], sites.values())
    ours: dict[str, Play] = {
        IN_WAVES: lambda roster: play_our_waves(day, planner, roster, progress.next_part(_WAVES_SHARE)),
        AS_THEY_COME: lambda roster: play_as_they_come(
            day, planner, forecast, roster, progress.next_part(1 - _WAVES_SHARE)
        ),
    }
    for way, play in ours.items():
        play(roster := Roster(day, day.pickers))
        played.trips[way] = roster.trips
        if fewest:
            played.fewest_pickers[way] = fewest_pickers(day, [roster.trips], [play])
    tick(1.0)
    return played


class _Progress:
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


def _side_by_side(
    play: Callable[[Day, Tick], Played], days: list[Day], processes: int, shares: Any, tell: Callable[[], None]
) -> list[Played]:
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), _begin, (shares,))
    try:
        futures = [pool.submit(_play, play, day, number) for number, day in enumerate(days)]
        own = set(multiprocessing.active_children()) - others
        try:
            for future in futures:
                while wait([future], timeout=0.1).not_done:
                    tell()
                future.result()
            tell()
            return [future.result() for future in futures]
        except BaseException:
            for process in own:
                process.kill()
            raise
    except BrokenExecutor:
        raise InputError("a process was killed, perhaps for lack of memory; try --concurrency 1") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _begin(shares: Any) -> None:
    global _shares
    _shares = shares
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _play(play: Callable[[Day, Tick], Played], day: Day, number: int) -> Played:
    def tick(share: float) -> None:
        _shares[number] = share
        if (parent := multiprocessing.parent_process()) and not parent.is_alive():
            os._exit(1)

    return play(day, tick)
