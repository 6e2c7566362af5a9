"""Reading the results stream, alone or as one of a consumer group."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ...schemas import Result, decode_result
from .ledger import Ledger, milliseconds

_AT_A_TIME = 50


@dataclass(frozen=True)
class Delivery:
    """A result handed to a member of a consumer group, to be acknowledged."""

    result: Result
    _acknowledge: Callable[[], Any] = field(repr=False)

    def ack(self) -> None:
        """Say that the result is dealt with. Until then it is kept, and may be delivered again."""
        self._acknowledge()


class _IdleTimeout:
    """How long a reader still waits for the next result."""

    def __init__(self, timeout: float | None) -> None:
        self._timeout = float("inf") if timeout is None else timeout
        self.renew()

    def renew(self) -> None:
        self._until = time.monotonic() + self._timeout

    @property
    def block(self) -> int | None:
        """Milliseconds for one blocking read, or None when the time is up."""
        left = self._until - time.monotonic()
        return max(milliseconds(min(left, 1)), 1) if left > 0 else None


def _entries(reply: Any) -> list[tuple[bytes, dict[bytes, bytes]]]:
    return reply[0][1] if reply else []


def read_all(ledger: Ledger, timeout: float | None) -> Iterator[Result]:
    ledger.check_server()
    after, waiting = b"0", _IdleTimeout(timeout)
    while True:
        block = waiting.block
        entries = _entries(ledger.redis.xread({ledger.keys["RESULTS"]: after}, _AT_A_TIME, block))
        if entries:
            yield from (decode_result(fields[b"result"]) for _, fields in entries)
            after = entries[-1][0]
            waiting.renew()
        elif block is None:
            return
        else:
            ledger.touch()  # A demoted primary would answer these reads for ever, with nothing.


def follow_ids(ledger: Ledger) -> Iterator[list[str]]:
    """Yield the ids of new results as they come. An empty list comes first, and after each quiet second."""
    ledger.check_server()
    last = ledger.redis.xrevrange(ledger.keys["RESULTS"], count=1)
    after = last[0][0] if last else b"0"
    yield []
    while True:
        entries = _entries(ledger.redis.xread({ledger.keys["RESULTS"]: after}, _AT_A_TIME, 1000))
        if entries:
            after = entries[-1][0]
        else:
            ledger.touch()
        yield [fields[b"id"].decode(errors="replace") for _, fields in entries]


def read_as_group(
    ledger: Ledger, group: str, consumer: str, timeout: float | None, redeliver_after: float
) -> Iterator[Delivery]:
    """Yield results to a member of a consumer group: first its own unacknowledged ones, then abandoned and new ones."""
    connection, stream = ledger.redis, ledger.keys["RESULTS"]

    def deliver(entries: list[tuple[bytes, dict[bytes, bytes]]]) -> Iterator[Delivery]:
        for entry, fields in entries:
            acknowledge = partial(connection.xack, stream, group, entry)
            if fields:
                yield Delivery(decode_result(fields[b"result"]), acknowledge)
            else:  # Somebody deleted it by hand.
                acknowledge()

    ledger.run("join", group)
    after = b"0"
    while own := _entries(connection.xreadgroup(group, consumer, {stream: after}, _AT_A_TIME)):
        yield from deliver(own)
        after = own[-1][0]

    cursor, waiting, idle = b"0-0", _IdleTimeout(timeout), milliseconds(redeliver_after)
    while True:
        cursor, abandoned, *_ = connection.xautoclaim(stream, group, consumer, idle, cursor, _AT_A_TIME)
        block = None if abandoned or cursor != b"0-0" else waiting.block
        entries = abandoned + _entries(connection.xreadgroup(group, consumer, {stream: ">"}, _AT_A_TIME, block))
        if entries:
            yield from deliver(entries)
            waiting.renew()
        elif block is None and cursor == b"0-0":
            return
