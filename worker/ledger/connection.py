"""A Redis client that knows an outage by all its names."""

import re
from typing import Any

import redis

# The server is there, but for now is not the one to write to. After a failover, a new connection finds the one that is.
_OUTAGES = (redis.ReadOnlyError, redis.exceptions.MasterDownError, redis.exceptions.TryAgainError)
_OUTAGE_WORDS = re.compile(r"(ERR )?(READONLY|MASTERDOWN|UNBLOCKED|NOREPLICAS|MISCONF|BUSY) |.*read ?only replica")


class Redis(redis.Redis):
    def parse_response(self, connection: Any, command_name: Any, **options: Any) -> Any:
        """redis-py closes the connection, and tries again, only for a `ConnectionError`."""
        try:
            return super().parse_response(connection, command_name, **options)  # type: ignore[no-untyped-call]
        except redis.ResponseError as error:
            if isinstance(error, _OUTAGES) or _OUTAGE_WORDS.match(str(error)):
                raise redis.ConnectionError(str(error)) from None
            raise


def is_outage(error: redis.RedisError) -> bool:
    """As opposed to a refusal that the same command would meet again."""
    return isinstance(error, redis.ConnectionError | redis.TimeoutError | redis.OutOfMemoryError)
