"""solve, run and submit: three ways to route a file, with the same input and output."""

import contextlib
import dataclasses
import functools
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import msgspec
import typer
from typer import Argument, Option

from ...files.causes import rejections_by_cause
from ...files.notes import InputError, Notes, counted
from ...files.settings import Settings
from ...files.source import Source
from ...schemas import Result
from ...schemas.errors import quoted
from ..flags import Concurrency, JsonFlag, switch, with_settings
from ..running import check_outputs, chosen_runner, connect
from ..terminal import NO_WORKER, Exit, exit_for, note, progress_bar, say, worst, write_json, write_line
from .service import refuse_where_no_server_runs

if TYPE_CHECKING:
    from ...jobs.routing.job import Job
    from ...jobs.runners import Runner

File = Annotated[
    Path, Argument(metavar="FILE", help="Order lines as CSV, TSV or Excel, or requests as JSON; - for standard input.")
]
Out = Annotated[Path | None, Option(metavar="FILE", help="Write the rows in walking order: .csv, .tsv or .xlsx.")]
Report = Annotated[
    Path | None, Option(metavar="FILE", help="Write an HTML file with the saving, maps and pick sheets.")
]
_FOR_NAMES_TOO = "The layout file, for a table or for requests that only name one."


@with_settings("plan", layout=_FOR_NAMES_TOO)
def solve(
    settings: Settings,
    notes: Notes,
    file: File,
    as_json: JsonFlag = False,
    out: Out = None,
    report: Report = None,
    concurrency: Concurrency = None,
) -> None:
    """Find the shortest way to pick the orders in a file. It needs no server.

    \b
    Put the orders on carts of 8, and see what that saves:
      pickroute solve orders.csv --layout floor.toml --cart-orders 8 --report saving.html

    \b
    Plan for four pickers, and write the lines in walking order:
      pickroute solve orders.csv --layout floor.toml --cart-orders 8 --pickers 4 --speed 1 --out plan.xlsx
    """
    job = _read(file, settings, notes, out, report)
    with chosen_runner(concurrency, shows_a_bar=not (as_json and sys.stdout.isatty())) as runner:
        results = _collected(job, _solved(job, runner), as_json)
    _present(job, results, as_json, out, report)


@with_settings("plan", layout=_FOR_NAMES_TOO)
def run(
    settings: Settings,
    notes: Notes,
    file: File,
    as_json: JsonFlag = False,
    out: Out = None,
    report: Report = None,
    concurrency: Concurrency = None,
) -> None:
    """Route a file through an embedded server and real workers, started and stopped for the purpose."""
    from ..temporary_service import temporary_runner

    refuse_where_no_server_runs()
    job = _read(file, settings, notes, out, report)
    with progress_bar(not (as_json and sys.stdout.isatty())) as bar, temporary_runner(concurrency, bar) as runner:
        results = _collected(job, _solved(job, runner), as_json)
    _present(job, results, as_json, out, report)


@with_settings("plan", layout=_FOR_NAMES_TOO)
def submit(
    settings: Settings,
    notes: Notes,
    file: File,
    as_json: JsonFlag = False,
    out: Out = None,
    report: Report = None,
    rush: Annotated[bool, switch("--rush", "Overtake the backlog.")] = False,
    wait: Annotated[bool, switch("--wait", "Wait for the results, and print them.")] = False,
    timeout: Annotated[
        float | None, Option(metavar="SECONDS", min=0, help="With --wait: give up after so many seconds.")
    ] = None,
) -> None:
    """Send a file to the workers on PICKROUTE_REDIS_URL. Here --layout may be a registered name, too."""
    from ...jobs.routing.carry_over import make_independent
    from ...jobs.routing.reading import read_job
    from ...jobs.runners import PreparedLayout, submitting
    from ...reports.plan.summary import print_faults
    from ...worker.client import lend_layout

    with connect() as client:
        given = settings.layout
        name = str(given.path) if isinstance(given, Source) and not given.path.is_file() else None
        if name and name not in client.layouts():
            raise InputError(f"{quoted(name)} is neither a file nor a registered name", setting="layout")
        settings = dataclasses.replace(settings, layout=client.layout(name)) if name else settings
        # The service answers each id once, so a request must be the same with and without --report.
        job = read_job(Source(file), settings, notes, False, sent_as=[name, rush] if name or rush else None)
        check_outputs(out, report, notes)
        waits = wait or out or report
        if not waits:
            make_independent(job)
        for request in job.requests:
            request.priority = "rush" if rush else request.priority
        if settings.start is not None or settings.end is not None:
            name = None  # The registered layout has other ends.
        name = name or (lend_layout(client, job.layout.layout) if job.layout else None)
        sent = submitting.submitted(client, job.items, name)
        if not client.status().workers:
            note(NO_WORKER)
        if waits:
            names = {request.layout for request in job.requests if isinstance(request.layout, str)}
            job.registered = {each: PreparedLayout(client.layout(each)) for each in names & client.layouts().keys()}
            results = _collected(job, submitting.awaited(client, sent, submitting.until(timeout)), as_json)
            _present(job, results, as_json, out, report)

    refused = [each for each in sent if isinstance(each, Result)]
    unsent = job.lines.rejected if job.lines else []
    if unsent:
        note(f"{counted(len(unsent), 'row')} of {file.name} could not be sent:")
        for text in rejections_by_cause(unsent):
            note(f"  {text}")
    _warn(job, [])
    if as_json:
        for each in sent:
            write_line(msgspec.json.encode({"id": each, "status": "accepted"} if isinstance(each, str) else each))
    else:
        say(f"{counted(len(sent) - len(refused), 'request')} accepted. `pickroute results` shows the results.")
        print_faults(refused)
    raise typer.Exit(worst([*map(exit_for, refused), Exit.PARTIAL if unsent else Exit.OK]))


def _read(file: Path, settings: Settings, notes: Notes, out: Path | None, report: Path | None) -> "Job":
    from ...jobs.routing.reading import read_job

    asks_for_a_saving = bool(report or settings.today_layout) or settings.hourly_cost is not None
    job = read_job(Source(file), settings, notes, is_repeatable=asks_for_a_saving)
    check_outputs(out, report, notes)
    return job


def _solved(job: "Job", runner: "Runner") -> Iterator[Result]:
    runner.begin("Routing")
    with contextlib.closing(runner.solve_all(job.requests, job.layout)) as results:
        yield from (item if isinstance(item, Result) else next(results) for item in job.items)


def _collected(job: "Job", coming: Iterator[Result], as_json: bool) -> list[Result]:
    from ...jobs.routing.outcomes import completed

    results = []
    for result in completed(job, coming):
        results.append(result)
        if as_json:
            write_json(result)
    return results


def _present(job: "Job", results: list[Result], as_json: bool, out: Path | None, report: Path | None) -> None:
    """Print the results, write --out and --report, and exit with the worst result's code."""
    from ...jobs.saving.baselines import compare
    from ...jobs.saving.retracing import forget_changed_layouts
    from ...reports.plan.rows import write_rows
    from ...reports.plan.summary import print_summary

    forget_changed_layouts(job, results)
    comparison = functools.cache(lambda: compare(job, results))
    if not as_json:
        print_summary(job, results, comparison())
    _warn(job, results)
    if out:
        write_rows(out, job, results)
        note(f"Wrote {out}")
    if report:
        from ...reports.plan.page import write_report

        write_report(report, job.title, job, results, comparison())
        note(f"Wrote {report}")
    raise typer.Exit(worst(map(exit_for, results)))


def _warn(job: "Job", results: list[Result]) -> None:
    for message in job.warnings(results):
        note(f"Warning: {message}.")
