"""`Export`: order lines from Python, in the steps of `pickroute solve`. See docs/library.md."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ..files.checking import settings_for
from ..files.notes import InputError, Notes
from ..files.outputs import check_table_ending, ready_to_write, write_text
from ..files.settings_file import read_settings_file
from ..files.sheets.writing import write_table
from ..files.source import Source
from ..schemas import Layout, Request, Result
from .terminal import as_flag, print_note, print_warnings

FilePath = str | PathLike[str]


def read_layout(path: FilePath) -> Layout:
    """Read and check a layout file, in the short form or in full."""
    from ..files.floors import reading

    return reading.read_layout(Source(Path(path)), Notes(print_note))


class Export:
    """A table of order lines, read as `pickroute solve` reads it. Each keyword stands for that command's flag."""

    def __init__(self, path: FilePath, layout: FilePath, **flags: Any) -> None:
        from ..jobs.routing.reading import read_job

        for name in flags.keys() & {"out", "report"}:
            raise InputError(f"`{name}` is not taken here; call write_rows or write_report")
        notes, file = Notes(print_note), flags.pop("settings", None)
        flags.pop("json", None)
        settings = settings_for(
            "plan", flags | {"layout": layout}, file and read_settings_file(Source(Path(file)), notes)
        )
        self._job = read_job(Source(Path(path)), settings, notes)

    @property
    def requests(self) -> list[Request]:
        return self._job.requests

    def solve(self) -> list[Result]:
        """Return a result for each request. They include the rows that could not be read."""
        from ..jobs.routing.results import solved
        from ..jobs.runners import Runner

        return list(solved(self._job, Runner(), as_flag))

    def write_rows(self, path: FilePath, results: Sequence[Result]) -> None:
        """Write every row in walking order, as .csv, .tsv or .xlsx."""
        from ..jobs.routing.plan import planned
        from ..jobs.runners import Runner

        check_table_ending(Path(path))
        path, table = self._ready(path), planned(self._job, results, Runner())._table
        print_warnings(write_table(path, table.rows(), table.name, table.delimiter))

    def write_report(self, path: FilePath, results: Sequence[Result]) -> None:
        """Write the HTML report, with the saving, the maps and the pick sheets."""
        from ..jobs.comparing.saving import compared
        from ..jobs.routing.plan import planned
        from ..jobs.runners import Runner
        from ..reports.plan.page import report_page

        path, runner = self._ready(path), Runner()
        saving = compared(self._job, planned(self._job, results, runner, for_a_report=True), runner)
        write_text(path, report_page(saving, as_flag))

    def _ready(self, path: FilePath) -> Path:
        return ready_to_write(Path(path), self._job.notes.files_read)
