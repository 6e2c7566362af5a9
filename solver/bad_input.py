"""Turning the failure that a badly built request causes into a result that names the field at fault.

Checking every field first would take longer than routing does, so a request is checked only once its solve has failed.
"""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

from msgspec.structs import replace

from ..schemas import ErrorCode, Request, RequestError, Result, decode_request, encode_request
from ..schemas.field_types import check_types
from .floors.floor import Floor

Solve = TypeVar("Solve", bound=Callable[..., Result])


class _Pause:
    """The caller's `pause`, whose exceptions are no fault of the request."""

    def __init__(self, pause: Callable[[], Any]) -> None:
        self._pause, self.has_raised = pause, False

    def __call__(self) -> None:
        self.has_raised = True
        self._pause()
        self.has_raised = False


def reports_bad_input(solve: Solve) -> Solve:
    """Make `solve` answer with an error where its arguments explain an exception. Other exceptions pass."""

    @functools.wraps(solve)
    def reporting(request: Request, floor: Floor | None = None, *, pause: Callable[[], Any] | None = None) -> Result:
        watched = None if pause is None else _Pause(pause)
        try:
            return solve(request, floor, pause=watched)
        except Exception as failure:
            if isinstance(failure, MemoryError) or (watched and watched.has_raised):
                raise
            try:
                _check(request, floor)
            except RequestError as error:
                return Result.failed(_id_of(request), error)
            raise

    return cast(Solve, reporting)


def _check(request: Any, floor: Any) -> None:
    if not isinstance(request, Request):
        cause = f"`solve` needs a `Request`, and got `{type(request).__name__}`; `decode_request` reads one from bytes"
        raise RequestError(ErrorCode.INVALID_REQUEST, cause)
    if not isinstance(floor, Floor | None):
        cause = f"`floor` must come from `prepare`, and is a `{type(floor).__name__}`"
        raise RequestError(ErrorCode.INVALID_LAYOUT, cause)
    without_layout = replace(request, layout="checked by prepare")
    check_types(without_layout, Request, ErrorCode.INVALID_REQUEST)
    decode_request(encode_request(without_layout, "msgpack"))  # Decoding applies the limits on values.


def _id_of(request: Any) -> str:
    name = request.get("id") if isinstance(request, dict) else getattr(request, "id", None)
    return name if isinstance(name, str) else ""
