"""The error codes, and the one exception that carries them."""

from enum import StrEnum

from .limits import MAX_NAME_LENGTH


class ErrorCode(StrEnum):
    """Why a whole request was not routed."""

    UNREADABLE = "unreadable"
    INVALID_REQUEST = "invalid_request"
    INVALID_LAYOUT = "invalid_layout"
    TOO_LARGE = "too_large"
    UNKNOWN_LAYOUT = "unknown_layout"
    UNFIT_ALGORITHM = "unfit_algorithm"
    UNREACHABLE_END = "unreachable_end"
    ID_CONFLICT = "id_conflict"
    OVERLOADED = "overloaded"
    CRASHED = "crashed"
    INTERNAL = "internal"
    CANCELLED = "cancelled"
    EXPIRED = "expired"


class RejectionCode(StrEnum):
    """Why one line was left out while the rest were routed."""

    NO_PLACE = "no_place"
    UNKNOWN_AISLE = "unknown_aisle"
    UNKNOWN_LOCATION = "unknown_location"
    OUTSIDE_AISLE = "outside_aisle"
    CONFLICTING_PLACE = "conflicting_place"
    UNREACHABLE = "unreachable"
    EXCEEDS_CART = "exceeds_cart"
    INCOMPLETE_ORDER = "incomplete_order"
    BAD_ROW = "bad_row"
    AMBIGUOUS_LOCATION = "ambiguous_location"
    OUT_OF_STOCK = "out_of_stock"


class RequestError(Exception):
    """A request or layout that cannot be taken. `request_id` is set where the id could be read."""

    def __init__(self, code: ErrorCode, message: str, request_id: str | None = None) -> None:
        super().__init__(code, message, request_id)
        self.code = code
        self.message = message
        self.request_id = request_id

    def __str__(self) -> str:
        return self.message

    @property
    def retryable(self) -> bool:
        """Whether the same request may be accepted if it is sent again later."""
        return self.code is ErrorCode.OVERLOADED


def fault_at(field: str, code: ErrorCode, cause: str, request_id: str | None = None) -> RequestError:
    """Names the field as msgspec's own errors do."""
    return RequestError(code, f"{cause} - at `$.{field}`", request_id)


def invalid_request(field: str, cause: str) -> RequestError:
    return fault_at(field, ErrorCode.INVALID_REQUEST, cause)


def invalid_layout(field: str, cause: str) -> RequestError:
    return fault_at(f"layout.{field}", ErrorCode.INVALID_LAYOUT, cause)


def too_large(cause: str, cure: str) -> RequestError:
    return RequestError(ErrorCode.TOO_LARGE, f"{cause}; {cure}")


def id_conflict(request_id: str) -> RequestError:
    cause = f"the id {quoted(request_id)} is taken by a request with other content"
    return fault_at("id", ErrorCode.ID_CONFLICT, cause, request_id)


def printable(text: str, most: int = 1000) -> str:
    """Users' text, cut short and with control characters spelt out, fit for a log or a terminal."""
    if len(text) > most:
        text = text[:most] + "..."
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quoted(text: str) -> str:
    return f'"{printable(text, MAX_NAME_LENGTH)}"'
