"""What a pool process does with a ticket: claim, solve, finish, and again while work waits.

A long search pauses about twenty times a second. The process then checks that the request is still wanted, and serves
the quick requests (those estimated to take little time) and the rush requests that would otherwise wait for its end.
"""

import functools
import os
import threading
import time
from typing import Any

import redis

from ...schemas.errors import too_large
from ...solver.facade import NotCompiled, floor_cache, refuse_to_compile_while
from ..ledger import layouts
from ..ledger.ledger import Ledger, milliseconds
from ..logs import log
from ..memory import MB, MemoryBound
from .answering import Answer, Claimed, answered, failed
from .publishing import Closing, Publisher
from .scoreboard import DEPTHS, IDLE, PAUSED, Scoreboard, Slot

_ANYTHING, _QUICK_OR_RUSH, _QUICK = range(3)  # What a claim may take.

# Claiming small requests together lifts Celery's ceiling of about a thousand tasks a second.
_MOST_REQUESTS = 64
_MOST_BYTES = 128 * 2**10
# Past this, what is solved is published and the rest goes back, for an idle process to take.
_CLAIM_SECONDS = 0.05
# A ticket ends now and then, so that Celery can recycle or shrink its pool.
_TICKET_SECONDS = 1.0
_PAUSE_SECONDS = 0.2  # No more is claimed in one pause after this, so that the search goes on too.
_QUICK_SECONDS = 0.25  # A request that takes longer in a pause goes back, to wait for a process of its own.
_LONG_WORK = 2000  # The milliseconds that it is then expected to take.
_SHARED_LOSSES_TO_ISOLATE = 2


class _Unwanted(BaseException):
    """The request is cancelled, or answered by another process."""


class _NotNow(BaseException):
    """The request would hold up others here, and goes back. The arguments are fields to note on it."""


class Consumer:
    """The loop in one pool process that claims requests, solves them and publishes the results."""

    def __init__(self, ledger: Ledger, scoreboard: Scoreboard, slot: Slot, memory: MemoryBound) -> None:
        self._ledger, self._scoreboard, self._slot, self._memory = ledger, scoreboard, slot, memory
        self._publisher = Publisher(ledger, scoreboard, slot)
        self._lease = milliseconds(ledger.settings.lease_seconds)
        self._holders = [scoreboard.holder(os.getpid(), depth) for depth in range(DEPTHS)]
        self._seconds_paused = [0.0] * DEPTHS
        self._no_long_pause_until = 0.0
        self._draining = threading.Lock()
        refuse_to_compile_while(lambda: scoreboard.compiling)
        threading.Thread(target=self._drain_without_tickets, daemon=True).start()

    def drain(self) -> None:
        """Handle one ticket: serve claims until no work waits or the ticket's time is up."""
        until = time.monotonic() + _TICKET_SECONDS
        try:
            with self._draining:
                while self._serve_claim(0, _ANYTHING) and time.monotonic() < until:
                    pass
        except Closing:
            pass
        except Exception:
            # Dying is the one path that surely hands the claim back, and that counts towards giving up on it.
            log.exception("the process cannot go on")
            os._exit(1)

    def _drain_without_tickets(self) -> None:
        """Look for work unprompted whenever Celery brings no tickets.

        Celery cannot connect to a full Redis, and after an outage it may wait half a minute before it tries.
        """
        while True:
            time.sleep(0.05)
            if self._scoreboard.ticketless and not self._draining.locked():
                self.drain()

    def _serve_claim(self, depth: int, scope: int) -> bool:
        """Claim some requests, solve them and publish the results.

        `depth` is the number of searches paused beneath this claim, and `scope` is what it may take. Returns whether
        anything was claimed and more work waits.
        """
        claim, holder = self._slot.claims[depth], self._holders[depth]
        claim.hold(True)
        claimed = []
        if not self._scoreboard.closing and not self._scoreboard.is_reserved():
            claimed = self._run("claim", holder, self._lease, _MOST_REQUESTS, _MOST_BYTES, scope)
        began = time.perf_counter()
        answers: list[Answer] = []
        for position, request in enumerate(map(Claimed._make, claimed)):
            elapsed = time.perf_counter() - began
            if position and elapsed > _CLAIM_SECONDS:
                break
            claim.solving(position)
            has_company = len(claimed) > 1
            try:
                answers.append(self._answer(request, request.waited / 1000 + elapsed, depth, has_company))
            except _Unwanted:
                log.info("stopped", request_id=request.id.decode())
            except _NotNow as put_off:
                self._run("mark", request.key, "alone", 1, "work", _LONG_WORK, *put_off.args)
        claim.solving(IDLE)
        more = bool(claimed) and self._publisher.finish(holder, answers)
        # Not in a `finally`: a process that is on its way out leaves its claim for the parent to hand back.
        claim.hold(False)
        if depth == 0:
            self._slot.wants_worker = False
        return more

    def _answer(self, request: Claimed, waiting: float, depth: int, has_company: bool) -> Answer:
        """Solve one request within the memory cap. `has_company` means that its claim holds other requests too."""
        if request.shared_losses >= _SHARED_LOSSES_TO_ISOLATE and not request.verdict:
            self._await_whole_worker(request)
        self._seconds_paused[depth], cache_is_clear = 0.0, False
        # Whoever waits for this request to end, in its claim or paused beneath it, waits only so long.
        may_take_long = not has_company and (depth == 0 or (depth == 1 and request.rush))
        pause = functools.partial(self._pause, request, depth, None if may_take_long else _QUICK_SECONDS)
        while True:
            try:
                self._memory.apply()
                answer = answered(request, waiting, self._stored_layout, pause)
                return answer._replace(solving=max(answer.solving - self._seconds_paused[depth], 0))
            except NotCompiled:
                if not may_take_long:
                    raise _NotNow from None
                for _ in range(20):  # By then, the kernel that it needs may be on disk.
                    time.sleep(0.05)
                    pause()
            except MemoryError:
                if depth or has_company:
                    raise _NotNow("undivided", 1) from None
                self._memory.lift()
                if cache_is_clear:
                    cause = f"it needs more than the {(self._memory.extra or 0) // MB:,} MB that a process may use"
                    return failed(request, too_large(cause, "split the wave, or raise PICKROUTE_PROCESS_MEMORY_MB"))
                floor_cache.clear()
                cache_is_clear = True
            finally:
                self._memory.lift()

    def _await_whole_worker(self, request: Claimed) -> None:
        """Wait until a suspect request can run with the whole worker to itself.

        The request has twice been in a worker that vanished. If that happens while it runs alone, it is surely at
        fault.
        """
        self._slot.wants_worker, claim = True, self._slot.claims[0]
        position = claim.position
        claim.solving(PAUSED)
        while not self._scoreboard.may_run_alone(self._slot):
            time.sleep(0.02)
        claim.solving(position)
        self._run("mark", request.key, "ran_alone", self._scoreboard.name)

    def _pause(self, request: Claimed, depth: int, most_seconds: float | None) -> None:
        """Use a pause in a search to check that its request is still wanted, and to serve quick or rush requests.

        With `most_seconds`, only check the time, and send the request back if it has taken longer.
        """
        claim, began = self._slot.claims[depth], time.perf_counter()
        position, seconds = claim.position, claim.seconds_at_it
        if most_seconds is not None:
            if seconds > most_seconds:
                raise _NotNow
            return
        # After a long pause the search has a quarter of that time to itself and to quick requests, so it cannot starve.
        scope = _QUICK_OR_RUSH if depth == 0 and began >= self._no_long_pause_until else _QUICK
        self._memory.lift()
        try:
            is_wanted, work_waits = self._ledger.run("poll", request.key, scope)
        except redis.RedisError:
            is_wanted, work_waits = True, False
        if not is_wanted:
            raise _Unwanted
        if work_waits:
            claim.solving(PAUSED)
            while self._serve_claim(depth + 1, scope) and time.perf_counter() - began < _PAUSE_SECONDS:
                pass
            claim.solving(position, seconds)
        self._memory.apply()
        paused = time.perf_counter() - began
        self._seconds_paused[depth] += paused
        if scope == _QUICK_OR_RUSH and paused > 1:
            self._no_long_pause_until = time.perf_counter() + paused / 4

    def _stored_layout(self, version: str) -> bytes | None:
        return self._publisher.patiently(layouts.stored, self._ledger, version)

    def _run(self, script: str, *arguments: Any) -> Any:
        return self._publisher.patiently(self._ledger.run, script, *arguments)
