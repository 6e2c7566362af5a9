"""solve, run and submit: three ways to route a file, with the same input and output."""

import dataclasses
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple, NoReturn

import msgspec
import typer
from typer import Argument, Option

from ...files.causes import rejections_by_cause
from ...files.notes import InputError, Notes, counted
from ...files.settings import Settings
from ...files.source import Source
from ...reports.writing import summary_lines
from ...schemas import Result
from ...schemas.errors import quoted
from ..flags import Concurrency, JsonFlag, switch, with_settings
from ..running import check_outputs, chosen_runner, connect, write_outputs
from ..terminal import (
    NO_WORKER,
    Exit,
    as_flag,
    exit_for,
    note,
    print_warnings,
    progress_bar,
    say,
    worst,
    write_json,
    write_line,
)
from .service import refuse_where_no_server_runs

if TYPE_CHECKING:
    from ...jobs.outcome import Outcome
    from ...jobs.routing.job import RoutingJob
    from ...jobs.runners import Runner

File = Annotated[
    Path, Argument(metavar="FILE", help="Order lines as CSV, TSV or Excel, or requests as JSON; - for standard input.")
]
Out = Annotated[Path | None, Option(metavar="FILE", help="Write the rows in walking order: .csv, .tsv or .xlsx.")]
Report = Annotated[
    Path | None, Option(metavar="FILE", help="Write an HTML file with the saving, maps and pick sheets.")
]


class _Asked(NamedTuple):
    """The outputs that the flags ask for."""

    as_json: bool
    out: Path | None
    report: Path | None

    @property
    def allows_a_bar(self) -> bool:
        return not (self.as_json and sys.stdout.isatty())


@with_settings("plan")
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
    asked = _Asked(as_json, out, report)
    _route(_read(file, settings, notes, asked), chosen_runner(concurrency, shows_a_bar=asked.allows_a_bar), asked)


@with_settings("plan")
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
    asked = _Asked(as_json, out, report)
    _route(_read(file, settings, notes, asked), temporary_runner(concurrency, asked.allows_a_bar), asked)


@with_settings("plan")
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
            answers, asked = submitting.awaited(client, sent, submitting.until(timeout)), _Asked(as_json, out, report)
            # Further searches are made here, so that those who read the results find only what was submitted.
            _route(job, _runner_in_this_process(asked.allows_a_bar), asked, answers)
    _tell_what_was_sent(job, file, sent, as_json)


@contextmanager
def _runner_in_this_process(shows_a_bar: bool) -> Iterator["Runner"]:
    from ...jobs.runners import Runner

    with progress_bar(shows_a_bar) as bar:
        yield Runner(progress=bar)


def _tell_what_was_sent(job: "RoutingJob", file: Path, sent: list[str | Result], as_json: bool) -> None:
    from ...reports.plan.summary import fault_lines

    refused = [each for each in sent if isinstance(each, Result)]
    unsent = job.lines.rejected if job.lines else []
    if unsent:
        note(f"{counted(len(unsent), 'row')} of {file.name} could not be sent:")
        for text in rejections_by_cause(unsent):
            note(f"  {text}")
    print_warnings(job.notes)
    if as_json:
        for each in sent:
            write_line(msgspec.json.encode({"id": each, "status": "accepted"} if isinstance(each, str) else each))
    else:
        accepted = counted(len(sent) - len(refused), "request")
        say(f"{accepted} accepted. `pickroute results` shows the results.", *fault_lines(refused))
    raise typer.Exit(worst([*map(exit_for, refused), Exit.PARTIAL if unsent else Exit.OK]))


def _read(file: Path, settings: Settings, notes: Notes, asked: _Asked) -> "RoutingJob":
    from ...jobs.routing.reading import read_job

    asks_for_a_saving = bool(asked.report or settings.today_layout) or settings.hourly_cost is not None
    job = read_job(Source(file), settings, notes, is_repeatable=asks_for_a_saving)
    check_outputs(asked.out, asked.report, notes)
    return job


def _route(
    job: "RoutingJob", running: AbstractContextManager["Runner"], asked: _Asked, answers: Iterator[Result] | None = None
) -> NoReturn:
    """Solve the job, unless the service gives the answers. Show what is asked for, and exit with the worst code."""
    from ...jobs.routing.results import completed, notes_of, solved

    results = []
    with running as runner:
        for result in completed(job, answers, runner, as_flag) if answers else solved(job, runner, as_flag):
            results.append(result)
            if asked.as_json:
                write_json(result)
        outcome = _outcome(job, results, runner, asked) if asked.out or asked.report or not asked.as_json else None
    if outcome is None:
        print_warnings(notes_of(job, results))
    else:
        if not asked.as_json:
            say(*summary_lines(outcome, as_flag))
        write_outputs(outcome, asked.out, asked.report)
    raise typer.Exit(worst(map(exit_for, results)))


def _outcome(job: "RoutingJob", results: list[Result], runner: "Runner", asked: _Asked) -> "Outcome":
    """Work out no more than will be shown."""
    from ...jobs.comparing.saving import compared
    from ...jobs.routing.plan import planned

    plan = planned(job, results, runner, for_a_report=asked.report is not None, sizes_the_crew=False)
    return plan if asked.as_json and not asked.report else compared(job, plan, runner)
