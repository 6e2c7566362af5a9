"""results, status and dead-letters: looking at the queue."""

import contextlib
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import msgspec
from typer import Argument, Exit, Option, Typer

from ..schemas import Result
from ..schemas.errors import quoted
from . import runners
from .options import JsonFlag
from .summary import print_faults
from .terminal import InputError, counted, exit_for, note, print_table, say, worst, write_json, write_line

if TYPE_CHECKING:
    from ..worker import Client

dead_letters = Typer(help="Inspect and replay requests that kept killing their process.", no_args_is_help=True)
LetterId = Annotated[str, Argument(metavar="ID", help="The request's id.")]


def connect() -> "Client":
    from ..worker import Client

    return Client(patience=2)


def results(
    ids: Annotated[list[str] | None, Argument(help="Wait for these requests; by default print all results.")] = None,
    group: Annotated[str | None, Option(help="Read as this consumer group, and acknowledge what is printed.")] = None,
    consumer: Annotated[str | None, Option(help="This reader's name in the group; the host's by default.")] = None,
    follow: Annotated[bool, Option("--follow", help="Keep waiting for new results.")] = False,
    timeout: Annotated[float | None, Option(min=0, help="Stop waiting after so many seconds.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Print results from the stream."""
    if ids and group:
        raise InputError("give ids or --group, not both")
    patience = timeout if follow or timeout is not None else 0
    exits = set()
    with connect() as client:
        if ids:
            coming = runners.awaited(client, [*ids], runners.until(timeout))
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
    if result.error:
        say(f"{result.id}: error, {result.error.code}: {result.error.message}")
    else:
        say(f"{result.id}: {result.status}, {counted(len(result.routes), 'route')}, distance {result.distance:,.1f}")
        print_faults([result])


def status(as_json: JsonFlag = False) -> None:
    """Show the backlog, the workers and the layouts."""
    with connect() as client:
        now, layouts = client.status(), client.layouts()
    if as_json:
        write_line(msgspec.json.encode({**now._asdict(), "layouts": len(layouts)}))
        return
    say(f"Workers:       {now.workers:,}")
    say(f"Backlog:       {now.backlog:,} ({now.rush_waiting:,} rush waiting, {now.on_raw_list:,} on the raw list)")
    say(f"Oldest:        {now.oldest_age_seconds:,.1f} s")
    say(f"Results kept:  {now.results_kept:,}")
    say(f"Dead letters:  {now.dead_letters:,}")
    say(f"Layouts:       {len(layouts):,}")
    if not now.workers:
        note("No worker is running. Start one with `pickroute worker`.")


@contextlib.contextmanager
def _for_letter(request_id: str) -> Iterator["Client"]:
    with connect() as client:
        try:
            yield client
        except KeyError:
            raise InputError(f"there is no dead letter with the id {quoted(request_id)}") from None


@dead_letters.command("list")
def list_letters(as_json: JsonFlag = False) -> None:
    """List the dead letters, oldest first."""
    with connect() as client:
        letters = client.dead_letters()
    if as_json:
        for letter in letters:
            write_line(msgspec.json.encode(letter._asdict()))
        return
    rows = [(f"{datetime.fromtimestamp(each.given_up_at, UTC):%F %T}", each.id, each.cause) for each in letters]
    print_table(["Given up (UTC)", "Id", "Cause"], rows, text_columns=3, widest=300)


@dead_letters.command()
def show(
    request_id: LetterId,
    save_layout: Annotated[Path | None, Option(help="Write the registered layout that it used to this file.")] = None,
) -> None:
    """Print the request as JSON, fit for `pickroute solve`."""
    from ..schemas.codec import encoding_of

    with _for_letter(request_id) as client:
        message, layout = client.dead_letter(request_id)
    write_line(msgspec.json.encode(msgspec.msgpack.decode(message)) if encoding_of(message) == "msgpack" else message)
    if save_layout and layout:
        save_layout.write_bytes(msgspec.json.encode(layout))
    elif save_layout:
        note("The request carries its own layout, so none was saved.")


@dead_letters.command()
def replay(request_id: LetterId) -> None:
    """Run it again, and print the new id under which its result will come."""
    with _for_letter(request_id) as client:
        say(client.replay(request_id))


@dead_letters.command()
def drop(request_id: LetterId) -> None:
    """Forget it."""
    with _for_letter(request_id) as client:
        client.drop_dead_letter(request_id)
