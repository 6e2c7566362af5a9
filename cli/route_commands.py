"""solve, run and submit: one input and one output, by three ways."""

import contextlib
import sys
from collections.abc import Iterator
from typing import Annotated

import msgspec
from typer import Exit, Option

from ..schemas import Request, Result
from . import runners
from .job import Job, read_job
from .options import Options, with_options
from .queue_commands import connect
from .service_commands import Concurrency
from .summary import print_faults, print_summary
from .terminal import counted, exit_for, progress, say, worst, write_json, write_line


@with_options
def solve(options: Options) -> None:
    """Route a file in this process, with no Redis."""
    job = read_job(options)
    _present(options, job, runners.in_this_process(job))


@with_options
def run(options: Options, concurrency: Concurrency = None) -> None:
    """Route a file through an embedded server and real workers, started and stopped for the purpose."""
    job = read_job(options)
    with contextlib.closing(runners.through_embedded_service(job, concurrency)) as results:
        _present(options, job, results)


@with_options
def submit(
    options: Options,
    rush: Annotated[bool, Option("--rush", help="Overtake the backlog.")] = False,
    wait: Annotated[bool, Option("--wait", help="Wait for the results, and print them.")] = False,
    timeout: Annotated[float | None, Option(min=0, help="With --wait: give up after so many seconds.")] = None,
) -> None:
    """Send a file to the workers on PICKROUTE_REDIS_URL."""
    job = read_job(options)
    for request in job.requests:
        request.priority = "rush" if rush else request.priority
        if job.layout and isinstance(request.layout, str):
            request.layout = job.layout
    with connect() as client:
        sent = runners.submitted(client, job.items)
        if wait:
            _present(options, job, runners.awaited(client, sent, runners.until(timeout)))
    refused = [each for each in sent if isinstance(each, Result)]
    if options.as_json:
        for each in sent:
            write_line(msgspec.json.encode({"id": each, "status": "accepted"} if isinstance(each, str) else each))
    else:
        say(f"{counted(len(sent) - len(refused), 'request')} accepted. `pickroute results` shows the results.")
        print_faults(refused)
    raise Exit(worst(map(exit_for, refused)))


def _present(options: Options, job: Job, coming: Iterator[Result]) -> None:
    results = []
    with progress("Routing", len(job.items), wanted=not (options.as_json and sys.stdout.isatty())) as advance:
        for result in coming:
            results.append(result)
            if options.as_json:
                write_json(result)
            advance(1)
    if not options.as_json:
        as_listed = [
            job.solve(item, algorithm="as_listed", include_path=False)
            for item, result in zip(job.items, results, strict=True)
            if isinstance(item, Request) and result.routes
        ]
        print_summary(results, as_listed)
    raise Exit(worst(map(exit_for, results)))
