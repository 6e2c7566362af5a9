"""A replay: from what was read to its outcome."""

import functools
import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, fields, replace

from ...files.sheets.sheet import Number
from ...files.times.moments import HOUR
from ...schemas import Rejection
from ..outcome import Table
from ..runners import Runner
from ..walks import saved
from .caveats import assumptions, warnings
from .figures import AS_THEY_COME, IN_WAVES, LABELS, SITE, PlayedDay, WayFigures, figures_of, margin_needed, score_of
from .outcome import OtherSiteWay, Replay, ReplayedDay, ThreeWays
from .playing import play_day
from .reading import DaysRead
from .splitting import days_of

_ORDERS_WORTH_PROCESSES = 300  # A new process takes a few seconds to load the solver.
_CLEARLY_QUICKER = 0.99


def replayed(read: DaysRead, runner: Runner) -> Replay:
    """Play every day in all three ways. The days are independent, so the runner may spread them."""
    if len(read.orders) < _ORDERS_WORTH_PROCESSES:
        runner = runner.for_little_work()
    runner.begin("Checking the orders")
    days, rejected = days_of(read, runner)
    runner.begin("Replaying")
    played = runner.spread(functools.partial(play_day, read.rules), days, [len(day.orders) for day in days])
    return _outcome(read, played, rejected)


def _outcome(read: DaysRead, played: list[PlayedDay], rejected: list[Rejection]) -> Replay:
    scores = {way: score_of(played, way) for way in played[0].site_ways}
    hours = {way: own for way, (_, own) in scores.items()}
    best, quickest = min(scores, key=scores.__getitem__), min(hours, key=hours.__getitem__)
    for each in played:
        each.trips = {SITE: each.site_ways[best].trips} | each.trips
    assumed = best if read.rules.is_site_way_assumed else None
    days = [
        ReplayedDay(**vars(_compared([each], assumed)), day=each.day.date, pickers=len(each.day.pickers), _played=each)
        for each in played
    ]
    total = _compared(played, assumed)

    def other(way: str, hours: float) -> OtherSiteWay:
        return OtherSiteWay(way, hours, saved(total.as_they_come.hours, hours))

    return Replay(
        **vars(total),
        title=read.title,
        notes=[*read.notes, *warnings(read, played, rejected)],
        unit=read.rules.layout.layout.unit,
        assumed_site_way=assumed,
        days=days,
        assumptions=assumptions(read, played),
        rejected=rejected,
        _best_routed=other(best, math.fsum(each.site_ways[best].best_routed_seconds for each in played) / HOUR),
        _quicker_way=other(quickest, hours[quickest]) if hours[quickest] < _CLEARLY_QUICKER * hours[best] else None,
        _table=Table("Replay", functools.partial(_rows, days, assumed)),
        _files_read=read.notes.files_read,
    )


def _compared(days: Sequence[PlayedDay], assumed_site_way: str | None) -> ThreeWays:
    ways = {way: figures_of(days, way) for way in LABELS}
    site = ways[SITE]
    if assumed_site_way:  # These would tell of our own guess, and not of the site.
        site = replace(site, late_orders=None, overtime_minutes=None, fewest_pickers=None)
    return ThreeWays(
        orders=sum(len(played.day.orders) for played in days),
        orders_with_a_cut_off=sum(order.due is not None for played in days for order in played.day.orders),
        site=site,
        in_waves=ways[IN_WAVES],
        as_they_come=ways[AS_THEY_COME],
        share_saved=saved(ways[AS_THEY_COME].hours, site.hours),
        share_saved_in_waves=saved(ways[IN_WAVES].hours, site.hours),
        margin_needed=margin_needed(days),
        _as_played=ways,
    )


def _rows(days: list[ReplayedDay], assumed_site_way: str | None) -> Iterator[list[str]]:
    """The header, and a row of figures for each day and way."""
    yield ["day", "way", *(each.name.replace("_", " ") for each in fields(WayFigures)), "assumed"]
    for day in days:
        for way, figures in day._as_played.items():
            cells = ("" if each is None else Number(round(each, 3)) for each in astuple(figures))
            yield [day._played.day.name, LABELS[way], *cells, (assumed_site_way or "") if way == SITE else ""]
