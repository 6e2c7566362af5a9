"""The slotting report: one file with the saving, the heat maps and the list of moves."""

from ...files.notes import Terms
from ...jobs.slotting.outcome import SlottingStudy
from ...jobs.slotting.worklist import descriptions_of, skus_of
from ..html import rendered
from . import summary
from .charts import heat_maps, saving_chart


def report_page(study: SlottingStudy, terms: Terms) -> str:
    return rendered(
        "slotting.html",
        title=study.title,
        counts=summary.counts(study),
        headline=summary.headline(study),
        remarks=summary.remarks(study, terms),
        notes=study.notes,
        terms=terms,
        chart=saving_chart(study.curve) if study.curve else None,
        table=summary.curve_table(study) if study.curve else None,
        heat=heat_maps(study),
        moves=[(move, skus_of(move), descriptions_of(move)) for move in study.moves],
        assumptions=summary.assumptions(study, terms),
    )
