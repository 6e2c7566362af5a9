"""dead-letters: the requests that were given up because they kept crashing their process."""

import contextlib
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import msgspec
from typer import Argument, Option

from ...files.notes import InputError
from ...schemas.errors import quoted
from ..flags import JsonFlag
from ..running import connect
from ..terminal import note, print_table, say, write_line
from .help import Commands

if TYPE_CHECKING:
    from ...worker import Client

app = Commands("Inspect and replay requests that kept killing their process.")
LetterId = Annotated[str, Argument(metavar="ID", help="The request's id.")]


@contextlib.contextmanager
def _for_letter(request_id: str) -> Iterator["Client"]:
    """Connect to the service, and turn an unknown dead letter's id into an InputError."""
    with connect() as client:
        try:
            yield client
        except KeyError:
            raise InputError(f"there is no dead letter with the id {quoted(request_id)}") from None


@app.command("list")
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


@app.command()
def show(
    request_id: LetterId,
    save_layout: Annotated[
        Path | None, Option(metavar="FILE", help="Write the registered layout that it used to this file.")
    ] = None,
) -> None:
    """Print the request as JSON, fit for `pickroute solve`."""
    from ...schemas.codec import encoding_of

    with _for_letter(request_id) as client:
        message, layout = client.dead_letter(request_id)
    write_line(msgspec.json.encode(msgspec.msgpack.decode(message)) if encoding_of(message) == "msgpack" else message)
    if save_layout and layout:
        save_layout.write_bytes(msgspec.json.encode(layout))
    elif save_layout:
        note("The request carries its own layout, so none was saved.")


@app.command()
def replay(request_id: LetterId) -> None:
    """Run it again, and print the new id under which its result will come."""
    with _for_letter(request_id) as client:
        say(client.replay(request_id))


@app.command()
def drop(request_id: LetterId) -> None:
    """Forget it."""
    with _for_letter(request_id) as client:
        client.drop_dead_letter(request_id)
