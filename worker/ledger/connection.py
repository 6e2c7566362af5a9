"""A Redis client that recognises every form of outage, and tells a slow link from a stalled one."""

import contextlib
import functools
import re
import socket
from typing import Any

import redis

# The server is there, but for now is not the one to write to. After a failover, a new connection finds the one that is.
_OUTAGES = (redis.ReadOnlyError, redis.exceptions.MasterDownError, redis.exceptions.TryAgainError)
_OUTAGE_WORDS = re.compile(r"(ERR )?(READONLY|MASTERDOWN|UNBLOCKED|NOREPLICAS|MISCONF|BUSY) |.*read ?only replica")


_PIECE_BYTES = 2**16


class _SendingInPieces:
    """Makes the socket's timeout a limit on each piece of a command, so that any steady link is fast enough."""

    def _connect(self) -> socket.socket:
        opened = super()._connect()  # type: ignore[misc]
        # Otherwise the kernel takes megabytes at once, and the wait for the reply has to cover their sending.
        with contextlib.suppress(OSError, AttributeError):
            opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, 2 * _PIECE_BYTES)
        return opened

    def send_packed_command(self, command: Any, check_health: bool = True) -> None:
        if any(len(part) > _PIECE_BYTES for part in command):
            parts = [memoryview(part) for part in command]
            command = [part[at : at + _PIECE_BYTES] for part in parts for at in range(0, len(part), _PIECE_BYTES)]
        super().send_packed_command(command, check_health)  # type: ignore[misc]


@functools.cache
def _sending_in_pieces(kind: type) -> type:
    return type(kind.__name__, (_SendingInPieces, kind), {})


class Redis(redis.Redis):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.connection_pool.connection_class = _sending_in_pieces(self.connection_pool.connection_class)

    def parse_response(self, connection: Any, command_name: Any, **options: Any) -> Any:
        """Read a reply, turning any error that means an outage into a `ConnectionError`.

        redis-py closes the connection, and tries again, only for a `ConnectionError`.
        """
        try:
            return super().parse_response(connection, command_name, **options)  # type: ignore[no-untyped-call]
        except redis.ResponseError as error:
            if isinstance(error, _OUTAGES) or _OUTAGE_WORDS.match(str(error)):
                raise redis.ConnectionError(str(error)) from None
            raise


def is_outage(error: redis.RedisError) -> bool:
    """Return whether an error is an outage, rather than a refusal that the same command would meet again."""
    return isinstance(error, redis.ConnectionError | redis.TimeoutError | redis.OutOfMemoryError)
