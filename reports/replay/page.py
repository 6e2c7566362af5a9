"""A replay's report: one file with the figures, each day's backlog, and each picker's trips."""

from itertools import accumulate

from ...files.notes import Terms
from ...jobs.replaying.figures import LABELS
from ...jobs.replaying.outcome import Replay
from ..html import rendered
from . import charts, summary

_MOST_TRIPS = 30_000  # The figures cover everything. Past this, the file would open too slowly to be of use.


def report_page(replay: Replay, terms: Terms) -> str:
    trips_so_far = accumulate(day.site.carts + day.in_waves.carts + day.as_they_come.carts for day in replay.days)
    days_drawn = max(1, sum(trips <= _MOST_TRIPS for trips in trips_so_far))
    values = {"summary": summary, "charts": charts, "labels": LABELS, "days_drawn": days_drawn}
    return rendered("replay.html", title=replay.title, replay=replay, terms=terms, **values)
