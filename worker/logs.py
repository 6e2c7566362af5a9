"""Logging: one line for each event on standard error, readable on a terminal and JSON anywhere else."""

import contextlib
import json
import logging
import os
import sys
from typing import Any

import msgspec
import structlog

from ..schemas.errors import printable

log = structlog.get_logger()
GIVING_UP = "the worker takes no work; exiting, to be started again"  # `pickroute run` watches for this event.

_encode = msgspec.json.Encoder(enc_hook=repr).encode


class _Stderr:
    """Writes log lines to standard error.

    Each line is one write and takes no lock, so lines stay whole and a fork is safe at any moment.
    """

    def write(self, line: bytes) -> None:
        line += b"\n"
        with contextlib.suppress(OSError):
            while line:
                line = line[os.write(2, line) :]

    debug = info = warning = error = critical = write


class _Forward(logging.Handler):
    """Passes the standard library's log records, such as Celery's own warnings, to our log."""

    def emit(self, record: logging.LogRecord) -> None:
        level = logging.ERROR if record.levelno >= logging.ERROR else logging.WARNING
        cause = {"error": repr(record.exc_info[1])} if record.exc_info else {}
        log.log(level, printable(record.getMessage().strip()), logger=record.name, **cause)


def _as_json(_logger: Any, _level: str, event: Any) -> bytes:
    line = _encode(event)
    # Escaping all that is not ASCII keeps users' text from steering a terminal or starting a new line.
    return line if line.isascii() else json.dumps(msgspec.json.decode(line)).encode()


def configure_logging(level: str) -> None:
    console = structlog.dev.ConsoleRenderer(repr_native_str=True, exception_formatter=structlog.dev.plain_traceback)

    def as_text(logger: Any, method: str, event: Any) -> bytes:
        return console(logger, method, event).encode(errors="backslashreplace")

    structlog.configure(
        processors=[
            structlog.processors.add_log_level,
            structlog.processors.TimeStamper("iso"),
            *([as_text] if sys.stderr.isatty() else [structlog.processors.format_exc_info, _as_json]),
        ],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=lambda *_: _Stderr(),
        cache_logger_on_first_use=True,
    )
    logging.basicConfig(level=logging.WARNING, handlers=[_Forward()], force=True)
    logging.captureWarnings(True)
