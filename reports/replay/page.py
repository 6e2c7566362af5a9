"""A replay's report: one file with the figures, each day's backlog, and each picker's trips."""

import math
from collections.abc import Sequence
from html import escape

from ...files.causes import rejections_by_cause
from ...files.notes import counted
from ...jobs.replaying.figures import LABELS, Played, figures_of
from ...jobs.replaying.reading import History
from ..markup import each_as, plain_page
from . import summary
from .charts import Scale, backlog_chart, trips_chart

_MOST_TRIPS = 30_000  # The figures cover everything. Past this, the file would open too slowly to be of use.


def report_page(title: str, history: History, days: Sequence[Played]) -> str:
    unit = history.planner.layout.unit
    sections: list[str] = []
    drawn = 0
    for played in days:
        drawn += sum(map(len, played.trips.values()))
        sections.append(
            _day(played, unit, is_first=not sections, is_alone=len(days) == 1, has_room=drawn <= _MOST_TRIPS)
        )
    left_out = rejections_by_cause(history.rejected)
    return plain_page(
        "replay",
        title=escape(title),
        headline=escape(summary.headline(days)),
        counts=summary.counts(days),
        warnings=each_as('<p class="warning">{}</p>', summary.warnings(history, days) + left_out),
        figures=_table(summary.table(days, unit)),
        remarks=each_as("<p>{}</p>", summary.remarks(days)),
        assumptions=each_as("<li>{}</li>", summary.assumptions(history, days)),
        days="\n".join(sections),
    )


def _table(rows: list[list[str]]) -> str:
    head, *body = rows
    lines = [each_as("<td>{}</td>", head[:1]) + each_as('<th class="number">{}</th>', head[1:])]
    lines += [
        each_as('<th scope="row">{}</th>', row[:1]) + each_as('<td class="number">{}</td>', row[1:]) for row in body
    ]
    return f'<table class="figures">{"".join(f"<tr>{line}</tr>" for line in lines)}</table>'


def _day(played: Played, unit: str | None, is_first: bool, is_alone: bool, has_room: bool) -> str:
    day = played.day
    last = max(trip.ends_at for trips in played.trips.values() for trip in trips)
    cut_offs = sorted({order.due for order in day.orders if order.due is not None and order.due > day.begins_at})
    # A cut-off that is far off would squeeze the trips into a corner.
    ends = max([last, *(due for due in cut_offs if due - last < (last - day.begins_at) / 2)])
    scale = Scale(day.begins_at, math.ceil(ends + 1), [due for due in cut_offs if due <= ends])
    parts = [f"<summary>{escape(day.name)}: {counted(len(day.orders), 'order')}</summary>"]
    parts += [] if is_alone else [_table(summary.table([played], unit))]
    parts += ["<h3>Orders waiting for a cart</h3>", backlog_chart(played, scale)]
    for way, label in LABELS.items():
        figures = figures_of([played], way)
        parts.append(f"<h3>{escape(label)}</h3>")
        late = counted(figures.late_orders, "late order")
        remark = f"assuming that {played.site_way}" if summary.is_assumed([played], way) else late
        parts.append(f'<p class="quiet">{counted(figures.carts, "trip")}, {escape(remark)}</p>')
        if has_room or is_first:
            parts.append(trips_chart(day, played.trips[way], way, scale))
        else:
            parts.append("<p>The report is too large to draw these trips. Replay fewer days to see them.</p>")
    return f"<details{' open' * is_first}>{''.join(parts)}</details>"
