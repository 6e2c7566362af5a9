"""The reports for programs and notebooks."""

import warnings
from os import PathLike
from typing import TYPE_CHECKING

from ..files.notes import as_keyword
from ..files.source import path_of
from ..schemas.errors import printable
from .writing import save_report, save_rows, summary_lines

if TYPE_CHECKING:
    from ..jobs.outcome import Outcome


def summary(outcome: "Outcome") -> str:
    """Return the text that the job's command prints, with the warnings below it."""
    warned = "\n".join(f"Warning: {note}" for note in outcome.notes if note.is_warning)
    return "\n".join(printable(line, 2000) for line in [*summary_lines(outcome, as_keyword), *warned.splitlines()])


def write_rows(outcome: "Outcome", path: str | PathLike[str]) -> None:
    """Write the outcome's rows as .csv, .tsv or .xlsx. A file that the job read is never overwritten."""
    for note in save_rows(outcome, path_of(path)):
        warnings.warn(str(note), stacklevel=2)


def write_report(outcome: "Outcome", path: str | PathLike[str]) -> None:
    """Write the outcome's report as one HTML file. A file that the job read is never overwritten."""
    save_report(outcome, path_of(path), as_keyword)
