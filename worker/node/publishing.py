"""A pool process's dealings with Redis: waiting out an outage, and publishing and counting its answers."""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import redis

from ...schemas import ErrorCode, RequestError
from ...solver.facade import floor_cache
from ..ledger.connection import is_outage
from ..ledger.ledger import Ledger, TooLargeForRedis, milliseconds
from ..logs import log
from . import metrics
from .answering import Answer, failed
from .scoreboard import Scoreboard, Slot

T = TypeVar("T")


class Closing(BaseException):
    """The worker is stopping and Redis cannot be used. Not an Exception, so that nothing answers with it."""


class Publisher:
    """Publishes one pool process's answers, then counts and logs them."""

    def __init__(self, ledger: Ledger, scoreboard: Scoreboard, slot: Slot) -> None:
        self._ledger, self._scoreboard, self._slot = ledger, scoreboard, slot
        self._retention = milliseconds(ledger.settings.retention_seconds)
        floor_cache.hits = floor_cache.misses = 0

    def finish(self, holder: str, answers: list[Answer]) -> bool:
        """Publish the answers and hand back the rest of the claim. Returns whether more work waits."""
        try:
            return self._publish(holder, answers, may_give_up=bool(answers))
        except (TooLargeForRedis, redis.RedisError) as refusal:
            if len(answers) > 1:
                return [self.finish(holder, [answer]) for answer in answers][-1]
            log.error("Redis refused a result", request_id=answers[0].result.id, error=str(refusal))
            other = RequestError(ErrorCode.INTERNAL, "Redis refused the result; the worker's log has the details")
            error = refusal if isinstance(refusal, RequestError) else other
        return self._publish(holder, [failed(answers[0].request, error)], may_give_up=False)

    def _publish(self, holder: str, answers: list[Answer], may_give_up: bool) -> bool:
        pairs = [field for answer in answers for field in (answer.request.key, answer.message)]
        arguments = "finish", holder, self._retention, *pairs
        more, *published = self.patiently(self._ledger.send, *arguments, may_give_up=may_give_up)
        metrics.CACHE_HITS.add(self._slot.counts, amount=floor_cache.hits)
        metrics.CACHE_MISSES.add(self._slot.counts, amount=floor_cache.misses)
        floor_cache.hits = floor_cache.misses = 0
        for answer, first in zip(answers, published, strict=True):
            if first:
                self._record(answer)
            else:
                log.info("answered already", request_id=answer.result.id)
        return bool(more)

    def _record(self, answer: Answer) -> None:
        result = answer.result
        algorithm, picks = metrics.count_result(self._slot.counts, result, answer.solving, answer.waiting)
        log.info(
            "answered",
            request_id=result.id,
            **({"trace_id": answer.request.trace_id.decode()} if answer.request.trace_id else {}),
            status=result.status,
            algorithm=algorithm,
            routes=len(result.routes),
            picks=picks,
            rejected=len(result.rejected),
            distance=result.distance,
            solve_ms=round(1000 * answer.solving, 3),
            queue_ms=round(1000 * answer.waiting),
            **({"unassigned": len(result.unassigned)} if result.unassigned else {}),
            **({"warnings": [each.message for each in result.warnings]} if result.warnings else {}),
            **({"error": result.error.code, "message": result.error.message} if result.error else {}),
        )

    def patiently(self, command: Callable[..., T], *arguments: Any, may_give_up: bool = False) -> T:
        """Run a Redis command, retrying through an outage, which the parent logs. Every step is safe to repeat.

        With `may_give_up`, a refusal is raised. Otherwise the command is tried again, and in the end a probe fails.
        """
        own = self._slot.claims[0]
        while True:
            try:
                reply = command(*arguments)
                own.failing(False)
                return reply
            except redis.RedisError as error:
                if may_give_up and not is_outage(error):
                    raise
                if self._scoreboard.closing:
                    raise Closing from error
                own.failing(True)
                for claim in self._slot.claims:
                    claim.solving(claim.position)  # Waiting for Redis does not count against the time-out.
                if not is_outage(error):
                    log.warning("Redis refused a command", error=str(error))
                    time.sleep(1)
                time.sleep(0.2)
