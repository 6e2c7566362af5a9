"""The page's slow work. Each function runs as an `Errand`, in the folder of its files."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from ...files.notes import InputError, Note, Notes
from ...files.settings import Settings
from ...files.source import Source
from ...jobs import whole_jobs
from ...jobs.runners import OnCores
from ...jobs.runners.runner import Progress
from ...reports.writing import save_report, save_rows, summary_lines
from .choices import JOB_OF
from .fields import Question, as_field, said

REPORT, WORKBOOK, IMPORTED = "report.html", "result.xlsx", "floor.toml"


def run_job(question: Question, export: str, settings: Settings, progress: Progress) -> dict[str, Any]:
    """Run a job and write its workbook and report. Return what the page shows beside those."""
    run = {"replay": whole_jobs.replay_of, "slotting": whole_jobs.slotting_of}.get(question, whole_jobs.saving_of)
    outcome: Any = run(Source(Path(export)), settings, Notes(), OnCores(progress=progress))
    plan = getattr(outcome, "plan", None)
    if plan and plan.failed:
        raise InputError(plan.failed[0].error.message)
    progress("Writing the report", 1.0)
    of_the_writing = save_rows(outcome, Path(WORKBOOK))
    save_report(outcome, Path(REPORT), as_field)
    return {
        "summary": [*_lines_of([*outcome.notes, *of_the_writing]), "", *summary_lines(outcome, as_field)],
        "is_partial": bool(plan.rejected or plan.short or plan.unassigned if plan else outcome.rejected),
    }


def preview(question: Question, export: str, settings: Settings, _: Progress) -> list[dict[str, Any]]:
    from ...jobs.preview import previews

    return previews(JOB_OF[question], Source(Path(export)), settings, Notes(), as_field)


def import_floor(table: str, given: dict[str, str], _: Progress) -> str:
    """Write a layout from a table of bins or a grid, and return what the user should check."""
    from ...files.floors.importing.importer import ImportChoices, import_layout

    try:
        cell = float(given["cell"]) if "cell" in given else None
    except ValueError:
        raise InputError("a number is needed", setting="cell") from None
    how, notes = ImportChoices(cell, given.get("depot"), given.get("unit")), Notes()
    imported = import_layout(Source(Path(table)), Path(IMPORTED), how, Settings(), notes)
    if imported.layout is None:
        raise InputError(f"{table} has no x and y, so the distances are unknown. Describe the hall in the form.")
    return "\n".join(
        [*_lines_of(notes), f"Found {imported.found}. Check what was guessed:", *_lines_of(imported.guesses)]
    )


def _lines_of(notes: Iterable[Note]) -> list[str]:
    return ["Warning: " * note.is_warning + said(note) for note in notes]
