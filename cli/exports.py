"""`Export`: order lines from Python, in the steps of `pickroute solve`. See docs/library.md."""

import functools
from collections.abc import Sequence
from os import PathLike
from typing import Any

from ..files.checking import settings_for
from ..files.notes import Notes, as_keyword
from ..files.settings_file import read_settings_file
from ..files.source import Source, path_of
from ..reports.writing import save_report, save_rows
from ..schemas import Layout, Request, Result
from .terminal import print_note

FilePath = str | PathLike[str]

_print_note = functools.partial(print_note, terms=as_keyword)


def read_layout(path: FilePath) -> Layout:
    """Read and check a layout file, in the short form or in full."""
    from ..files.floors import reading

    return reading.read_layout(Source(path_of(path)), Notes(_print_note))


class Export:
    """A table of order lines, read as `pickroute solve` reads it. Each keyword stands for that command's flag."""

    def __init__(self, path: FilePath, layout: FilePath, **flags: Any) -> None:
        from ..jobs.routing.reading import read_job

        notes, named = Notes(_print_note), flags.pop("settings", None)
        flags.pop("json", None)
        file = read_settings_file(Source(path_of(named)), notes) if named else None
        settings = settings_for("plan", flags | {"layout": layout}, file)
        # The service answers an id for one request only, so these are the very requests that `submit` would send.
        self._as_read = self._job = read_job(Source(path_of(path)), settings, notes, is_repeatable=False)
        self._usual_times = [request.time_limit for request in self.requests]

    @property
    def requests(self) -> list[Request]:
        return self._as_read.requests

    def solve(self) -> list[Result]:
        """Return a result for each request. They include the rows that could not be read."""
        from ..jobs.routing.limits import made_repeatable
        from ..jobs.routing.results import solved
        from ..jobs.runners import Runner

        self._job = made_repeatable(self._as_read, self._usual_times)
        return list(solved(self._job, Runner()))

    def write_rows(self, path: FilePath, results: Sequence[Result]) -> None:
        """Write every row in walking order, as .csv, .tsv or .xlsx."""
        from ..jobs.routing.plan import planned
        from ..jobs.runners import Runner

        for warning in save_rows(planned(self._job, results, Runner()), path_of(path)):
            _print_note(warning)

    def write_report(self, path: FilePath, results: Sequence[Result]) -> None:
        """Write the HTML report, with the saving, the maps and the pick sheets."""
        from ..jobs.comparing.saving import compared
        from ..jobs.routing.plan import planned
        from ..jobs.runners import Runner

        plan = planned(self._job, results, Runner(), for_a_report=True, sizes_the_crew=False)
        save_report(compared(self._job, plan, Runner()), path_of(path), as_keyword)
