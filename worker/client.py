"""The producer's and consumer's side of the queue. It loads neither Celery nor NumPy."""

import socket
import time
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, Self

import msgspec

from ..schemas import (
    ErrorCode,
    Layout,
    Request,
    RequestError,
    Result,
    decode_layout,
    decode_result,
    encode_request,
)
from ..schemas.codec import encode_layout
from ..schemas.errors import quoted
from ..schemas.limits import MAX_NAME_LENGTH, Name
from .ledger import dead_letters, layouts
from .ledger.dead_letters import DeadLetter
from .ledger.ledger import LARGE_BYTES, Ledger, Status, TooLargeForRedis
from .ledger.stream import Delivery, follow_ids, read_all, read_as_group
from .ledger.submission import Submission, cancel, error_for, submission_of
from .ledger.usage import Usage, overview, usage_of
from .settings import load_settings

# One script call holds up all of Redis, so each takes only so much.
_MOST_IN_A_CALL = 200


class ResultDropped(LookupError):
    """The request was answered and its result delivered, and memory was then too short to keep it."""


class Client:
    """Talks to the workers through Redis. It may be shared between threads.

    `url` and `key_prefix` default to PICKROUTE_REDIS_URL and PICKROUTE_KEY_PREFIX. While Redis cannot be reached a
    call keeps trying for about `patience` seconds, then raises `redis.RedisError`. Any call is safe to repeat.
    """

    def __init__(self, url: str | None = None, *, key_prefix: str | None = None, patience: float = 10) -> None:
        self._ledger = Ledger(load_settings(redis_url=url, key_prefix=key_prefix), retries=int(4 * patience))

    def close(self) -> None:
        self._ledger.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def register_layout(self, name: str, layout: Layout | bytes) -> str:
        """Make `layout` the one that new requests get by this name, and return its version."""
        if not isinstance(layout, Layout | bytes | dict):
            raise TypeError(f"a layout is a Layout or its encoded bytes, not a {type(layout).__name__}")
        try:
            msgspec.convert(name, Name)
        except (msgspec.ValidationError, UnicodeError):
            message = f"a layout's name needs 1 to {MAX_NAME_LENGTH} characters"
            raise RequestError(ErrorCode.INVALID_LAYOUT, message) from None
        checked = decode_layout(layout if isinstance(layout, bytes) else encode_layout(layout))
        return layouts.register(self._ledger, name, checked)

    def remove_layout(self, name: str) -> bool:
        """Unregister a layout, and return whether it was registered. Requests already accepted keep their layout."""
        return layouts.remove(self._ledger, name)

    def layouts(self) -> dict[str, str]:
        """Return each registered layout's name and current version."""
        return layouts.versions(self._ledger)

    def layout(self, name: str) -> Layout:
        content = layouts.current(self._ledger, name)
        if content is None:
            raise RequestError(ErrorCode.UNKNOWN_LAYOUT, f"no layout is registered as {quoted(name)}")
        return decode_layout(content)

    def submit(self, request: Request | bytes) -> str:
        """Send a request, and return its id once it is accepted; it then gets exactly one result.

        Raises `RequestError` where it is refused. Sending an accepted request again changes nothing.
        """
        (outcome,) = self.submit_many([request])
        if isinstance(outcome, RequestError):
            raise outcome
        return outcome

    def submit_many(self, requests: Iterable[Request | bytes]) -> list[str | RequestError]:
        """Send several requests. Return, for each in turn, its id if it is accepted or else the error."""
        outcomes: list[str | RequestError] = []
        batch: dict[int, Submission] = {}
        size = 0
        for request in requests:
            if not isinstance(request, Request | bytes):
                raise TypeError(f"a request is a Request or its encoded bytes, not a {type(request).__name__}")
            try:
                each = submission_of(encode_request(request) if isinstance(request, Request) else request)
            except RequestError as error:
                outcomes.append(error)
                continue
            if batch and size + len(each.body) >= LARGE_BYTES:
                self._send(batch, outcomes)
                batch, size = {}, 0
            batch[len(outcomes)] = each
            outcomes.append(each.id)
            size += len(each.body)
            if len(batch) == _MOST_IN_A_CALL:
                self._send(batch, outcomes)
                batch, size = {}, 0
        if batch:
            self._send(batch, outcomes)
        return outcomes

    def _send(self, batch: dict[int, Submission], outcomes: list[str | RequestError], trace_id: str = "") -> None:
        """Submit a batch, keyed by position in `outcomes`, and write each refusal's error at its position."""
        fields = chain.from_iterable(batch.values())
        try:
            replies = self._ledger.store("submit", self._ledger.own_limits[0], trace_id, *fields)
        except TooLargeForRedis as error:
            ((place, submission),) = batch.items()  # A large message is sent alone.
            outcomes[place] = RequestError(error.code, error.message, submission.id)
            return
        for (place, submission), reply in zip(batch.items(), replies, strict=True):
            if reply not in (b"accepted", b"repeated"):
                outcomes[place] = error_for(reply.decode(), submission.id)

    def cancel(self, request_id: str) -> bool:
        """Give an accepted request the error `cancelled`. Returns False if it has another answer, or is unknown."""
        return cancel(self._ledger, request_id) == "cancelled"

    def wait(self, request_id: str, timeout: float | None = None) -> Result:
        """Wait for a request's result, and return it.

        Raises `TimeoutError` if it has not come in `timeout` seconds, or `ResultDropped`.
        """
        (result,) = self.wait_many([request_id], timeout)
        return result

    def wait_many(self, request_ids: Iterable[str], timeout: float | None = None) -> Iterator[Result]:
        """Wait for several results, and yield them in the order of the ids, all within `timeout` seconds."""
        ids, done, pause = list(request_ids), 0, 0.0
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        while done < len(ids):
            fetch = "fetch", *ids[done : done + _MOST_IN_A_CALL]
            if pause:
                state, *messages = self._ledger.run_after_item(self._ledger.keys["WAKE"] + ids[done], pause, *fetch)
            else:
                state, *messages = self._ledger.run(*fetch)
            first = done
            try:
                for result in map(decode_result, messages):
                    done += 1
                    yield result
            finally:
                # A caller that stops early, or dies, has not had the rest.
                confirm_delivery(self, *ids[first:done])
            if state == b"dropped":
                raise ResultDropped(f"the result for {quoted(ids[done])} was delivered, and is no longer kept")
            left = deadline - time.monotonic()
            if not messages and left <= 0:
                raise TimeoutError(f"no result for {quoted(ids[done])} after {timeout:g} s")
            pause = 0 if messages else min(max(left, 0.01), 1)

    def consume(
        self,
        group: str,
        consumer: str | None = None,
        *,
        timeout: float | None = None,
        redeliver_after: float = 30,
    ) -> Iterator[Delivery]:
        """Share the results among a group's consumers. Ends when none has come for `timeout` seconds.

        A result that is not acknowledged comes again: at once to a consumer that starts under the same name, by
        default the host's, and to any other after `redeliver_after` seconds.
        """
        return read_as_group(self._ledger, group, consumer or socket.gethostname(), timeout, redeliver_after)

    def results(self, timeout: float | None = 0) -> Iterator[Result]:
        """Yield every result that is kept, oldest first, then new ones until none has come for `timeout` seconds."""
        return read_all(self._ledger, timeout)

    def status(self) -> Status:
        return self._ledger.status()

    def usage(self) -> Usage:
        """Report how near the service is to its limits."""
        return usage_of(self._ledger)

    def dead_letters(self) -> list[DeadLetter]:
        return dead_letters.listed(self._ledger)

    def dead_letter(self, request_id: str) -> tuple[bytes, Layout | None]:
        """Return a dead letter's message as it was sent, and the registered layout that it used. Raises `KeyError`."""
        return dead_letters.read(self._ledger, request_id)

    def replay(self, request_id: str) -> str:
        """Run a dead letter again, and return the new id under which its result comes. Raises `KeyError`."""
        return dead_letters.replay(self._ledger, request_id)

    def drop_dead_letter(self, request_id: str) -> None:
        """Delete a dead letter. Raises `KeyError` if there is none with this id."""
        dead_letters.drop(self._ledger, request_id)


def lend_layout(client: Client, layout: Layout) -> str:
    """Send a layout once for many requests, without registering it. Returns a name for them to use soon."""
    return layouts.lend(client._ledger, layout)


def submit_traced(client: Client, message: bytes, trace_id: str) -> str:
    """Submit a request as `Client.submit` does, and keep any trace id beside it for the worker's log."""
    submission = submission_of(message)
    outcomes: list[str | RequestError] = [submission.id]
    client._send({0: submission}, outcomes, trace_id)
    if isinstance(outcomes[0], RequestError):
        raise outcomes[0]
    return submission.id


def overview_of(client: Client) -> dict[str, Any]:
    return overview(client._ledger)


def cancellation(client: Client, request_id: str) -> str:
    """Cancel a request as `Client.cancel` does, but return `cancelled`, `answered` or `unknown`."""
    return cancel(client._ledger, request_id)


def encoded_result(client: Client, request_id: str) -> bytes | str:
    """Fetch a result as it is stored, or else return `waiting`, `unknown` or `dropped`. See `confirm_delivery`."""
    state, *messages = client._ledger.run("fetch", request_id)
    return messages[0] if messages else state.decode()


def confirm_delivery(client: Client, *request_ids: str) -> None:
    """Note that these results have reached someone, so that they may go early where memory is short.

    An outage is neither waited out nor raised: the results are then just kept for longer.
    """
    if request_ids:
        client._ledger.try_once("delivered", *request_ids)


def answered_ids(client: Client) -> Iterator[list[str]]:
    return follow_ids(client._ledger)


def check_redis(client: Client) -> None:
    """Check that Redis would take a request, and raise if not."""
    client._ledger.touch()
