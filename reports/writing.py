"""Any job's outcome as text and as files, with its remedies in a front end's terms."""

import importlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..files.notes import Note, Terms
from ..files.outputs import check_table_ending, ready_to_write, write_text

if TYPE_CHECKING:
    from ..jobs.outcome import Outcome

# The folder with each outcome's `summary` and `page`. They are loaded on demand, as the jobs are.
_FOLDER_OF = {"PickPlan": "plan", "Saving": "plan", "Replay": "replay", "SlottingStudy": "slotting"}


def summary_lines(outcome: "Outcome", terms: Terms) -> list[str]:
    return _module(outcome, "summary").summary_lines(outcome, terms)


def save_rows(outcome: "Outcome", path: Path) -> list[Note]:
    """Write the outcome's rows as .csv, .tsv or .xlsx, and return any warnings of the writing."""
    from ..files.sheets.writing import write_table

    check_table_ending(path)
    table = outcome._table
    return write_table(ready_to_write(path, outcome._files_read), table.rows(), table.name, table.delimiter)


def save_report(outcome: "Outcome", path: Path, terms: Terms) -> None:
    page = _module(outcome, "page").report_page(outcome, terms)
    write_text(ready_to_write(path, outcome._files_read), page)


def _module(outcome: "Outcome", name: str) -> Any:
    if (kind := type(outcome).__name__) not in _FOLDER_OF:
        raise TypeError(f"the outcome of a job is needed, and not a {kind}")
    return importlib.import_module(f".{_FOLDER_OF[kind]}.{name}", __package__)
