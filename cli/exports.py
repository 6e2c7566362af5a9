"""Users' files from Python: read an export, solve it, and write the workbook and the report. See docs/library.md."""

import contextlib
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import typer

from ..files.floors import reading as files
from ..files.notes import InputError
from ..files.settings import Options, with_options
from ..jobs.routing.job import Job, read_job
from ..jobs.routing.outcomes import completed
from ..jobs.runners import queue as runners
from ..jobs.saving.baselines import compare
from ..reports.plan.rows import write_rows
from ..schemas import Layout, Request, Result

FilePath = str | PathLike[str]


def read_layout(path: FilePath) -> Layout:
    """Read and check a layout file, in the short form or in full."""
    return files.read_layout(Path(path))


class Export:
    """A table of order lines, read as `pickroute solve` reads it. Each keyword stands for that command's flag."""

    def __init__(self, path: FilePath, layout: FilePath, **flags: Any) -> None:
        self._options = _parsed([*_arguments({"layout": layout, **flags}), "--", str(path)])
        self._job: Job = read_job(self._options)

    @property
    def requests(self) -> list[Request]:
        return self._job.requests

    def solve(self) -> list[Result]:
        """Return a result for each request. They include the rows that could not be read."""
        with contextlib.closing(runners.without_a_queue(self._job, 1)) as coming:
            return list(completed(self._job, coming))

    def write_rows(self, path: FilePath, results: Sequence[Result]) -> None:
        """Write every row in walking order, as .csv, .tsv or .xlsx."""
        if Path(path).suffix.lower() not in (".csv", ".tsv", ".xlsx"):
            raise InputError(f"{path} must end in .csv, .tsv or .xlsx")
        write_rows(Path(path), self._job, list(results))

    def write_report(self, path: FilePath, results: Sequence[Result]) -> None:
        """Write the HTML report, with the saving, the maps and the pick sheets."""
        from ..reports.plan.page import write_report

        write_report(Path(path), self._options.name, self._job, list(results), compare(self._job, list(results)))


def _arguments(flags: dict[str, Any]) -> Iterator[str]:
    """Turn keyword arguments into command-line flags."""
    for name, value in flags.items():
        flag = name.replace("_", "-")
        if flag in ("out", "report"):
            raise InputError(f"`{name}` is not taken here; call write_rows or write_report")
        if isinstance(value, bool):
            yield f"--{flag}" if value else f"--no-{flag}"
        elif isinstance(value, dict):
            yield from (f"--{flag}={role}={header}" for role, given in value.items() for header in _listed(given))
        elif value is not None:
            yield from (f"--{flag}={each}" for each in _listed(value))


def _listed(value: Any) -> Sequence[Any]:
    return value if isinstance(value, list | tuple) else [value]


def _parsed(arguments: list[str]) -> Options:
    """Check the flags as the command does, by its own parser."""
    from .app import app

    found: list[Options] = []

    @with_options
    def keep(options: Options) -> None:
        found.append(options)

    parser = typer.Typer(add_completion=False)
    parser.command()(keep)
    try:
        # A settings file may hold other commands' flags, which are known from the parent.
        parser(arguments, standalone_mode=False, parent=typer.Context(typer.main.get_command(app)))
    except typer.TyperException as error:
        raise InputError(error.format_message()) from None
    return found[0]
