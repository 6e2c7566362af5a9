"""What a pool process does with a ticket: claim, solve, finish, and again while work waits."""

import os
import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import redis

from ...schemas import ErrorCode, RequestError, Result, decode_layout, decode_request, encode_result
from ...solver import Floor, solve
from ...solver.facade import floor_cache
from ..ledger import layouts
from ..ledger.ledger import Ledger, milliseconds
from ..ledger.submission import error_for
from ..logs import log
from . import metrics
from .scoreboard import IDLE, PAUSED, Scoreboard, Slot

T = TypeVar("T")

# Claiming small requests together lifts Celery's ceiling of about a thousand tasks a second.
_MOST_REQUESTS = 64
_MOST_BYTES = 128 * 2**10
# Past this, what is solved is published and the rest goes back, for an idle process to take.
_CLAIM_SECONDS = 0.05
# A ticket ends now and then, so that Celery can recycle or shrink its pool.
_TICKET_SECONDS = 1.0


class _Answer(NamedTuple):
    key: bytes
    message: bytes
    result: Result
    solving: float
    waiting: float


class _Closing(BaseException):
    """The worker is stopping and Redis cannot be reached. Not an Exception, so that nothing answers with it."""


class Consumer:
    def __init__(self, ledger: Ledger, scoreboard: Scoreboard, slot: Slot) -> None:
        self._ledger, self._scoreboard, self._slot = ledger, scoreboard, slot
        self._lease = milliseconds(ledger.settings.lease_seconds)
        self._retention = milliseconds(ledger.settings.retention_seconds)
        self._holders = [scoreboard.holder(os.getpid(), depth) for depth in range(len(slot.claims))]
        self._seconds_paused = 0.0
        floor_cache.hits = floor_cache.misses = 0

    def drain(self) -> None:
        until = time.monotonic() + _TICKET_SECONDS
        try:
            while not self._scoreboard.closing and self._serve_claim(depth=0) and time.monotonic() < until:
                pass
        except _Closing:
            pass
        except Exception:
            # Dying is the one path that surely hands the claim back, and that counts towards giving up on it.
            log.exception("the process cannot go on")
            os._exit(1)

    def _serve_claim(self, depth: int) -> bool:
        """Returns whether more work waits."""
        claim, holder = self._slot.claims[depth], self._holders[depth]
        claim.hold(True)
        claimed = self._run("claim", holder, self._lease, _MOST_REQUESTS, _MOST_BYTES, depth)
        began = time.perf_counter()
        answers: list[_Answer] = []
        for position, (key, request_id, body, version, encoding, verdict, waited) in enumerate(claimed):
            start = time.perf_counter()
            if answers and start - began > _CLAIM_SECONDS:
                break
            claim.solving(position)
            result, solving = self._answer(request_id.decode(), body, version.decode(), verdict, may_pause=depth == 0)
            message = encode_result(result, encoding.decode())
            answers.append(_Answer(key, message, result, solving, waited / 1000 + start - began))
        claim.solving(IDLE)
        more = bool(answers) and self._finish(holder, answers)
        # Not in a `finally`: a process that is on its way out leaves its claim for the parent to hand back.
        claim.hold(False)
        return more

    def _answer(
        self, request_id: str, body: bytes, version: str, verdict: bytes, may_pause: bool
    ) -> tuple[Result, float]:
        """A result, whatever happens, and the seconds spent solving."""
        start, paused = time.perf_counter(), self._seconds_paused
        try:
            if verdict:
                raise error_for(verdict.decode(), request_id)
            request = decode_request(body)
            request.id = request_id  # A replay runs under a new one.
            start = time.perf_counter()
            floor = floor_cache.get(version, lambda: self._floor(version)) if version else None
            result = solve(request, floor, pause=self._let_rush_pass if may_pause else None)
        except RequestError as error:
            result = Result.failed(request_id, error)
        except Exception as error:
            log.exception("solver failed", request_id=request_id)
            message = f"the worker failed with {type(error).__name__}; its log has the details"
            result = Result.failed(request_id, RequestError(ErrorCode.INTERNAL, message))
        return result, time.perf_counter() - start - (self._seconds_paused - paused)

    def _let_rush_pass(self) -> None:
        """Serve rush requests in the middle of a long search, so that they need not wait for its end.

        The search gets a slice of time between any two such claims, so it cannot starve.
        """
        claim, began = self._slot.claims[0], time.perf_counter()
        position, seconds = claim.position, claim.seconds_at_it
        try:
            if self._scoreboard.closing or not self._ledger.redis.exists(self._ledger.keys["RUSH"]):
                return
        except redis.RedisError:
            return
        claim.solving(PAUSED)
        self._serve_claim(depth=1)
        claim.solving(position, seconds)
        self._seconds_paused += time.perf_counter() - began

    def _floor(self, version: str) -> Floor:
        content = self._retrying(layouts.stored, self._ledger, version)
        if content is None:
            raise RequestError(ErrorCode.UNKNOWN_LAYOUT, "the layout's data is gone from Redis; register it again")
        return Floor(decode_layout(content))

    def _finish(self, holder: str, answers: list[_Answer]) -> bool:
        pairs = [field for answer in answers for field in answer[:2]]
        more, *published = self._run("finish", holder, self._retention, *pairs)
        counts = self._slot.counts
        metrics.CACHE_HITS.add(counts, amount=floor_cache.hits)
        metrics.CACHE_MISSES.add(counts, amount=floor_cache.misses)
        floor_cache.hits = floor_cache.misses = 0
        for answer, first in zip(answers, published, strict=True):
            if first:
                self._record(answer)
            else:
                log.info("answered already", request_id=answer.result.id)
        return bool(more)

    def _record(self, answer: _Answer) -> None:
        result = answer.result
        algorithm, picks = metrics.count_result(self._slot.counts, result, answer.solving, answer.waiting)
        log.info(
            "answered",
            request_id=result.id,
            status=result.status,
            algorithm=algorithm,
            routes=len(result.routes),
            picks=picks,
            rejected=len(result.rejected),
            distance=result.distance,
            solve_ms=round(1000 * answer.solving, 3),
            queue_ms=round(1000 * answer.waiting),
            **({"warnings": [each.message for each in result.warnings]} if result.warnings else {}),
            **({"error": result.error.code, "message": result.error.message} if result.error else {}),
        )

    def _run(self, script: str, *arguments: Any) -> Any:
        return self._retrying(self._ledger.run, script, *arguments)

    def _retrying(self, command: Callable[..., T], *arguments: Any) -> T:
        """Keep trying while Redis is away; the parent logs that. Every step is safe to repeat."""
        while True:
            try:
                return command(*arguments)
            except redis.RedisError as error:
                if self._scoreboard.closing:
                    raise _Closing from error
                for claim in self._slot.claims:
                    claim.solving(claim.position)  # Waiting for Redis does not count against the time-out.
                if not isinstance(error, redis.ConnectionError | redis.TimeoutError):
                    log.warning("Redis refused a command", error=str(error))
                    time.sleep(1)
                time.sleep(0.2)
