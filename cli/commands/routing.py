"""solve, run and submit: three ways to route a file, with the same input and output."""

import dataclasses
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
    from ...jobs.comparing.saving import Saving
    from ...jobs.routing.job import RoutingJob
    from ...jobs.routing.plan import PickPlan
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
    from ...jobs.routing.results import solved

    job = _read(file, settings, notes, out, report)
    with chosen_runner(concurrency, shows_a_bar=not (as_json and sys.stdout.isatty())) as runner:
        outcome = _outcome(job, solved(job, runner, as_flag), runner, as_json, report)
    _present(outcome, as_json, out, report)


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
    from ...jobs.routing.results import solved
    from ..temporary_service import temporary_runner

    refuse_where_no_server_runs()
    job = _read(file, settings, notes, out, report)
    with progress_bar(not (as_json and sys.stdout.isatty())) as bar, temporary_runner(concurrency, bar) as runner:
        outcome = _outcome(job, solved(job, runner, as_flag), runner, as_json, report)
    _present(outcome, as_json, out, report)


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
    from ...jobs.routing.results import completed
    from ...jobs.runners import PreparedLayout, Runner, submitting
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
            answers = submitting.awaited(client, sent, submitting.until(timeout))
            # Further searches are made here, so that those who read the results find only what was submitted.
            with progress_bar(not (as_json and sys.stdout.isatty())) as bar:
                runner = Runner(progress=bar)
                outcome = _outcome(job, completed(job, answers, runner, as_flag), runner, as_json, report)
            _present(outcome, as_json, out, report)
    _tell_what_was_sent(job, file, sent, as_json)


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


def _read(file: Path, settings: Settings, notes: Notes, out: Path | None, report: Path | None) -> "RoutingJob":
    from ...jobs.routing.reading import read_job

    asks_for_a_saving = bool(report or settings.today_layout) or settings.hourly_cost is not None
    job = read_job(Source(file), settings, notes, is_repeatable=asks_for_a_saving)
    check_outputs(out, report, notes)
    return job


def _outcome(
    job: "RoutingJob", coming: Iterator[Result], runner: "Runner", as_json: bool, report: Path | None
) -> "PickPlan | Saving":
    """Collect the results, print each at once with --json, and work out no more than will be shown."""
    from ...jobs.comparing.saving import compared
    from ...jobs.routing.plan import planned

    results = []
    for result in coming:
        results.append(result)
        if as_json:
            write_json(result)
    plan = planned(job, results, runner, for_a_report=report is not None)
    return plan if as_json and not report else compared(job, plan, runner)


def _present(outcome: "PickPlan | Saving", as_json: bool, out: Path | None, report: Path | None) -> None:
    """Print the summary, write --out and --report, and exit with the worst result's code."""
    from ...jobs.comparing.saving import Saving
    from ...reports.plan.summary import summary_lines

    if not as_json:
        say(*summary_lines(outcome, as_flag))
    write_outputs(outcome, out, report)
    plan = outcome.plan if isinstance(outcome, Saving) else outcome
    raise typer.Exit(worst(map(exit_for, plan.results)))
