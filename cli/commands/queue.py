"""results, status and cancel: looking at the queue, and cancelling a request."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

import msgspec
from typer import Argument, Exit, Option

from ...files.notes import InputError, counted
from ...schemas import Result
from ...schemas.errors import printable, quoted
from ..flags import JsonFlag
from ..running import connect
from ..terminal import NO_WORKER, exit_for, note, say, worst, write_json, write_line

if TYPE_CHECKING:
    from ...worker import Client


def results(
    ids: Annotated[
        list[str] | None, Argument(metavar="[ID]...", help="Wait for these requests; by default print all results.")
    ] = None,
    group: Annotated[
        str | None, Option(metavar="NAME", help="Read as this consumer group, and acknowledge what is printed.")
    ] = None,
    consumer: Annotated[
        str | None, Option(metavar="NAME", help="This reader's name in the group; the host's by default.")
    ] = None,
    follow: Annotated[bool, Option("--follow", help="Keep waiting for new results.")] = False,
    timeout: Annotated[
        float | None, Option(metavar="SECONDS", min=0, help="Stop waiting after so many seconds.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Print results from the stream."""
    from ...jobs.runners.submitting import awaited, until

    if ids and group:
        raise InputError("give ids or --group, not both")
    patience = timeout if follow or timeout is not None else 0
    exits = set()
    with connect() as client:
        if ids:
            coming = awaited(client, [*ids], until(timeout))
        elif group:
            coming = _acknowledged_once_printed(client, group, consumer, patience)
        else:
            coming = client.results(patience)
        for result in coming:
            (write_json if as_json else _describe)(result)
            exits.add(exit_for(result))
    if not exits:
        note("No results.")
    raise Exit(worst(exits) if ids else 0)


def _acknowledged_once_printed(
    client: "Client", group: str, consumer: str | None, timeout: float | None
) -> Iterator[Result]:
    for delivery in client.consume(group, consumer, timeout=timeout):
        yield delivery.result
        delivery.ack()


def _describe(result: Result) -> None:
    from ...reports.plan.summary import result_lines

    say(*result_lines(result))


def status(as_json: JsonFlag = False) -> None:
    """Show the workers, the backlog, the memory and the consumer groups."""
    from ...worker.client import overview_of

    with connect() as client:
        now = overview_of(client)
    if as_json:
        write_line(msgspec.json.encode(now))
        return
    used, limit = (now[name] and f"{now[name] / 2**20:,.1f} MB" for name in ("memory", "memory_limit"))
    waiting = f"{now['rush_waiting']:,} rush waiting, {now['on_raw_list']:,} on the raw list"
    say(f"Workers:       {now['workers']:,}")
    for name, version in now["worker_versions"].items():
        say(f"               {printable(name)}, version {printable(version)}")
    say(f"Backlog:       {now['backlog']:,} ({waiting}), about {now['work_seconds']:,.1f} s of work")
    say(f"Oldest:        {now['oldest_age_seconds']:,.1f} s")
    say(f"Memory:        {used or 'unknown'}; {f'new work stops at {limit}' if limit else 'no limit'}")
    say(f"Refused:       {now['refused_for_backlog']:,} for the backlog, {now['refused_for_memory']:,} for memory")
    say(f"Results kept:  {now['results_kept']:,}; {now['results_dropped']:,} delivered ones dropped early")
    say(f"Dead letters:  {now['dead_letters']:,}")
    say(f"Layouts:       {now['layouts']:,}")
    for group in now["groups"]:
        behind = counted(group["results"], "result")
        say(f"Group {quoted(group['name'])}: {behind} behind, by {group['seconds']:,.0f} s")
    if limit and now["memory"] > 0.99 * now["memory_limit"]:
        note("Memory is at its limit. Read the results, remove a group that is no longer read, or raise the limit.")
    if not now["workers"]:
        note(NO_WORKER)
    elif now["waiting_for_upgrade"]:
        note(f"No worker is new enough for {counted(now['waiting_for_upgrade'], 'request')}. Upgrade one.")


def cancel(request_id: Annotated[str, Argument(metavar="ID", help="The request's id.")]) -> None:
    """Cancel a request that waits or runs. Its result is then the error `cancelled`."""
    from ...worker.client import cancellation

    with connect() as client:
        outcome = cancellation(client, request_id)
    if outcome == "unknown":
        raise InputError(f"no request with the id {quoted(request_id)} has been accepted")
    say("Cancelled." if outcome == "cancelled" else "It has its result already.")
