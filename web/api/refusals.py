"""Why a call is refused, and with which status."""

import redis
from msgspec import Struct

from ...schemas import ErrorCode, Failure, RequestError
from ...worker.logs import log
from ...worker.settings import SettingsError

RETRY_AFTER_SECONDS = 1
_STATUS_OF = {ErrorCode.ID_CONFLICT: 409, ErrorCode.TOO_LARGE: 413, ErrorCode.OVERLOADED: 503}


class Refusal(Struct):
    """Why a call was not carried out. A request that is refused leaves its id free."""

    error: Failure


class Refused(Exception):
    """Raised to answer a call with an error status and a `Refusal`."""

    def __init__(self, status: int, code: str, message: str) -> None:
        self.status, self.body = status, Refusal(Failure(code, message))

    @property
    def headers(self) -> dict[str, str]:
        return {401: {"WWW-Authenticate": "Bearer"}, 503: {"Retry-After": str(RETRY_AFTER_SECONDS)}}.get(
            self.status, {}
        )


def refusal_for(error: Exception) -> Refused:
    if isinstance(error, Refused):
        return error
    if isinstance(error, RequestError):
        return Refused(_STATUS_OF.get(error.code, 400), error.code.value, error.message)
    if isinstance(error, redis.RedisError | SettingsError | TimeoutError):
        # Callers are not told where Redis is.
        log.warning("Redis cannot be used", error=str(error))
        return Refused(503, "unavailable", "the queue cannot be reached; it is safe to send the same call again")
    log.error("a call failed", exc_info=error)
    return Refused(500, ErrorCode.INTERNAL.value, "a fault in pickroute; the service's log has the details")
