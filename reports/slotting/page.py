"""The slotting report: one file with the saving, the heat maps and the list of moves."""

from html import escape

from ...files.causes import rejections_by_cause
from ...jobs.slotting.reading import History
from ...jobs.slotting.study import Study
from ..markup import each_as, plain_page
from . import summary
from .charts import heat_maps, saving_chart
from .worklist import Task, tasks_of


def report_page(title: str, history: History, found: Study, minutes_per_move: float | None) -> str:
    curve = summary.savings(found, minutes_per_move)
    left_out = rejections_by_cause(found.rejected)
    return plain_page(
        "slotting",
        title=escape(title),
        counts=summary.counts(history),
        headline=escape(summary.headline(found, curve)),
        remarks=each_as("<p>{}</p>", summary.remarks(history, found, curve, minutes_per_move)),
        warnings=each_as('<p class="warning">{}</p>', history.notes + [f"Left out: {x.strip()}" for x in left_out]),
        saving=_saving(saving_chart(curve), summary.table(history, found, curve)) if curve else "",
        maps=heat_maps(history, found.moves),
        moves=_moves(tasks_of(found.moves, history.contents)) if found.moves else "",
        assumptions=each_as("<li>{}</li>", summary.assumptions(history, found)),
    )


def _saving(chart: str, table: list[list[str]]) -> str:
    head, *body = table
    rows = [each_as('<th class="number">{}</th>', head), *(each_as('<td class="number">{}</td>', row) for row in body)]
    return (
        '<h2>Where to stop</h2><p class="quiet">Walking saved on the later days, by the first so many moves.</p>'
        f'<div class="maps">{chart}<table class="figures">{"".join(f"<tr>{row}</tr>" for row in rows)}</table></div>'
    )


def _moves(tasks: list[Task]) -> str:
    rows, step = [], 0
    for task in tasks:
        is_first, step = task.step != step, task.step
        item = f"<b>{escape(task.skus)}</b> {escape(task.descriptions)}<small>{escape(task.how)}</small>"
        bins = each_as('<td class="location"><span>{}</span></td>', [task.source, task.target])
        rows.append(f'<tr class="{"step" * is_first}"><td>{str(step) * is_first}</td><td>{item}</td>{bins}</tr>')
    return (
        '<h2>The moves</h2><p class="quiet">The best step is first. You can stop after any whole step.</p>'
        f'<table class="moves"><thead><tr>{each_as("<th>{}</th>", ["Step", "Item", "From", "To"])}</tr></thead>'
        f"{''.join(rows)}</table>"
    )
