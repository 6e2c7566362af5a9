"""solve, run and submit: three ways to route a file, with the same input and output."""

import contextlib
import functools
import sys
from collections.abc import Iterator
from typing import Annotated

import msgspec
import typer
from typer import Option

from ...files.causes import rejections_by_cause
from ...files.notes import InputError, counted
from ...files.settings import Options, switch, with_options
from ...jobs.routing.carry_over import make_independent
from ...jobs.routing.job import Job, read_job, read_job_to_submit
from ...jobs.routing.outcomes import completed
from ...jobs.runners import queue as runners
from ...jobs.saving.baselines import compare
from ...jobs.saving.retracing import forget_changed_layouts
from ...reports.plan.rows import write_rows
from ...reports.plan.summary import print_faults, print_summary
from ...schemas import Result
from ...schemas.errors import quoted
from ..terminal import Exit, exit_for, note, progress, say, worst, write_json, write_line
from .queue import NO_WORKER, connect
from .service import Concurrency, refuse_where_no_server_runs


@with_options
def solve(options: Options, concurrency: Concurrency = None) -> None:
    """Find the shortest way to pick the orders in a file. It needs no server.

    \b
    Put the orders on carts of 8, and see what that saves:
      pickroute solve orders.csv --layout floor.toml --cart-orders 8 --report saving.html

    \b
    Plan for four pickers, and write the lines in walking order:
      pickroute solve orders.csv --layout floor.toml --cart-orders 8 --pickers 4 --speed 1 --out plan.xlsx
    """
    job = read_job(options)
    with contextlib.closing(runners.without_a_queue(job, concurrency)) as results:
        _present(options, job, results)


@with_options
def run(options: Options, concurrency: Concurrency = None) -> None:
    """Route a file through an embedded server and real workers, started and stopped for the purpose."""
    refuse_where_no_server_runs()
    job = read_job(options)
    with contextlib.closing(runners.through_embedded_service(job, concurrency)) as results:
        _present(options, job, results)


@with_options
def submit(
    options: Options,
    rush: Annotated[bool, switch("--rush", "Overtake the backlog.", None)] = False,
    wait: Annotated[bool, switch("--wait", "Wait for the results, and print them.", None)] = False,
    timeout: Annotated[
        float | None, Option(metavar="SECONDS", min=0, help="With --wait: give up after so many seconds.")
    ] = None,
) -> None:
    """Send a file to the workers on PICKROUTE_REDIS_URL. Here --layout may be a registered name, too."""
    from ...worker.client import lend_layout

    with connect() as client:
        name = str(options.layout) if options.layout and not options.layout.is_file() else None
        if name and name not in client.layouts():
            raise InputError(f"--layout: {quoted(name)} is neither a file nor a registered name")
        job = read_job_to_submit(options, client.layout(name) if name else None, [name, rush] if name or rush else None)
        waits = wait or options.out or options.report
        if not waits:
            make_independent(job)
        for request in job.requests:
            request.priority = "rush" if rush else request.priority
        if options.start is not None or options.end is not None:
            name = None  # The registered layout has other ends.
        sent = runners.submitted(client, job.items, name or (lend_layout(client, job.layout) if job.layout else None))
        if not client.status().workers:
            note(NO_WORKER)
        if waits:
            names = {request.layout for request in job.requests if isinstance(request.layout, str)}
            job.registered = {each: client.layout(each) for each in names & client.layouts().keys()}
            _present(options, job, runners.awaited(client, sent, runners.until(timeout)))
    refused = [each for each in sent if isinstance(each, Result)]
    unsent = job.lines.rejected if job.lines else []
    if unsent:
        note(f"{counted(len(unsent), 'row')} of {options.file.name} could not be sent:")
        for text in rejections_by_cause(unsent):
            note(text)
    _warn(job, [])
    if options.as_json:
        for each in sent:
            write_line(msgspec.json.encode({"id": each, "status": "accepted"} if isinstance(each, str) else each))
    else:
        say(f"{counted(len(sent) - len(refused), 'request')} accepted. `pickroute results` shows the results.")
        print_faults(refused)
    raise typer.Exit(worst([*map(exit_for, refused), Exit.PARTIAL if unsent else Exit.OK]))


def _present(options: Options, job: Job, coming: Iterator[Result]) -> None:
    """Collect the results, print them, write --out and --report, and exit with the worst result's code."""
    results = []
    with progress("Routing", len(job.items), wanted=not (options.as_json and sys.stdout.isatty())) as advance:
        for result in completed(job, coming):
            results.append(result)
            if options.as_json:
                write_json(result)
            advance(1)
    forget_changed_layouts(job, results)
    comparison = functools.cache(lambda: compare(job, results))
    if not options.as_json:
        print_summary(job, results, comparison())
    _warn(job, results)
    if options.out:
        write_rows(options.out, job, results)
        note(f"Wrote {options.out}")
    if options.report:
        from ...reports.plan.page import write_report

        write_report(options.report, options.name, job, results, comparison())
        note(f"Wrote {options.report}")
    raise typer.Exit(worst(map(exit_for, results)))


def _warn(job: Job, results: list[Result]) -> None:
    for message in job.warnings(results):
        note(f"Warning: {message}.")
