"""The commands, and the one place where errors become messages and exit codes."""

import atexit
import gc
import os
import signal
import sys
from typing import Annotated, Any, Literal

import typer

from ..files.notes import InputError
from ..schemas import RequestError
from .commands import columns, dead_letters, layouts, queue, replay, routing, service, slot, ui
from .commands.help import Commands
from .terminal import EXIT_CODES, Exit, note, print_note, write_line

app = Commands(
    "Shortest walks for warehouse pickers.",
    epilog=EXIT_CODES,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)
app.command()(ui.ui)
app.command(hidden=True)(ui.preview)
for _command in (routing.solve, routing.run, routing.submit, queue.results):
    app.command(epilog=EXIT_CODES)(_command)
app.command(epilog=replay.EPILOG)(replay.replay)
app.command(epilog=slot.EPILOG)(slot.slot)
app.command()(columns.columns)
app.command()(queue.status)
app.command()(queue.cancel)
app.command()(service.worker)
app.command()(service.api)
app.command()(service.serve)
app.command("compile")(service.compile_all)
app.add_typer(layouts.app, name="layout")
app.add_typer(dead_letters.app, name="dead-letters")


@app.command()
def schema(
    message: Annotated[
        Literal["request", "layout", "result"], typer.Argument(metavar="MESSAGE", help="request, layout or result.")
    ] = "request",
) -> None:
    """Print a message's JSON Schema."""
    import msgspec

    from ..schemas import Layout, Request, Result
    from ..schemas.json_schema import json_schema

    described = json_schema({"request": Request, "layout": Layout, "result": Result}[message])
    write_line(msgspec.json.format(msgspec.json.encode(described)))


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"pickroute {version('pickroute')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def _interrupt(*_: object) -> None:
    # A second Ctrl-C must not cut short the stopping of child processes.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: None)
    raise KeyboardInterrupt


def _explained(error: Exception) -> tuple[str, Exit]:
    """Turn an error into a message for the user and an exit code."""
    import redis

    from ..worker import ResultDropped, SettingsError
    from ..worker.ledger.address import address_of
    from ..worker.processes import ServiceError
    from ..worker.settings import load_settings

    if isinstance(error, RequestError | SettingsError):
        return str(error), Exit.BAD_INPUT
    if isinstance(error, ResultDropped):
        return f"{error}; send the request under a new id", Exit.FAILED
    if isinstance(error, redis.RedisError):
        message = f"Redis at {address_of(load_settings())}: {error}"
        if isinstance(error, redis.AuthenticationError):
            return f"{message} (check PICKROUTE_REDIS_PASSWORD)", Exit.BAD_INPUT
        if isinstance(error, redis.ConnectionError | redis.TimeoutError):
            message += " (set PICKROUTE_REDIS_URL, or try `pickroute serve`)"
        return message, Exit.UNAVAILABLE
    if isinstance(error, UnicodeEncodeError) and error.object in sys.argv:
        return f"the argument {error.object!a} is not UTF-8 text", Exit.BAD_INPUT
    if isinstance(error, ServiceError | TimeoutError):
        return str(error), Exit.UNAVAILABLE
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else str(error), Exit.BAD_INPUT
    if os.environ.get("PICKROUTE_LOG_LEVEL", "").lower() == "debug":
        raise error
    return f"internal error: {error!r}. PICKROUTE_LOG_LEVEL=debug shows where.", Exit.FAILED


def main() -> None:
    # Imports and large files make many objects and few cycles. Collecting often, or at exit, only costs time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    signal.signal(signal.SIGINT, _interrupt)
    stream: Any
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="pickroute")
    except KeyboardInterrupt:
        sys.exit(Exit.INTERRUPTED)
    except InputError as error:
        print_note(error.note, "pickroute: ")
        sys.exit(Exit.BAD_INPUT)
    except Exception as error:
        message, status = _explained(error)
        note(f"pickroute: {message}")
        sys.exit(status)
