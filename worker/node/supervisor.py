"""The worker parent's duties beside Celery's: leases, dead processes, the raw list, retention and stopping."""

import contextlib
import os
import signal
import threading
import time
from collections.abc import Callable
from importlib.metadata import version

import redis

from ..ledger import server
from ..ledger.connection import is_outage
from ..ledger.ledger import Ledger, milliseconds
from ..ledger.usage import usage_of
from ..logs import GIVING_UP, log
from ..settings import SettingsError
from .health import Health
from .intake import admit_raw_messages
from .pool_health import SECONDS_TO_LOAD
from .pressure import PressureLog
from .scoreboard import PAUSED, Scoreboard, Slot, Stage
from .timer import Timer

EXIT_BAD_SETTINGS = 2
_VERSION = version("pickroute")
_TICK = 0.1
_CELERY_NEEDS = 0.98  # Of Redis's own memory limit. Past this, it may refuse Celery's commands.
_SECONDS_TO_FINISH = 4
_SECONDS_FOR_CELERY = 2
_SECONDS_TO_EXIT = 8


def _is_alive(pid: int) -> bool:
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def _kill(pid: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.kill(pid, signal.SIGKILL)


def _in_background(work: Callable[[], None]) -> None:
    threading.Thread(target=work, daemon=True).start()


class Supervisor:
    """Runs the parent process's duties in background threads."""

    def __init__(self, ledger: Ledger, scoreboard: Scoreboard, health: Health) -> None:
        self._ledger, self._scoreboard, self._health = ledger, scoreboard, health
        self._lease = milliseconds(ledger.settings.lease_seconds)
        self._orphaned: list[tuple[str, int]] = []  # Claims of dead processes, until Redis has heard of them.
        self._next_reap = self._next_renewal = 0.0
        self._registered, self._pressure = False, PressureLog()
        self._was_live, self._taking_no_work = True, Timer()

    def start(self) -> None:
        _in_background(lambda: self._repeat(self._watch, _TICK))
        _in_background(lambda: self._repeat(self._keep_ledger, _TICK))
        _in_background(lambda: self._repeat(self._admit, 0))

    def stop(self) -> None:
        """Hand back what is unfinished and see that the process ends, whatever Celery and Redis do.

        billiard's pool may wait half a minute for a last task's receipt. The ledger needs no such receipt.
        """
        if not self._scoreboard.closing:
            self._scoreboard.close()
            _in_background(self._wind_down)
            _in_background(lambda: self._exit_after(_SECONDS_TO_EXIT, 0))

    def leave(self) -> None:
        """Hand back all claims and tell the ledger that this worker is stopping. Call it once the pool is gone."""
        for slot in self._scoreboard.slots:
            if slot.pid:
                self._clear(slot, blame=False)
        with contextlib.suppress(redis.RedisError):
            self._report_orphans()
            self._ledger.run("leave", self._scoreboard.name)

    def _repeat(self, duty: Callable[[], None], pause: float) -> None:
        while True:
            try:
                duty()
            except redis.RedisError as error:
                if self._health.redis_failed():
                    log.warning("Redis cannot be used", address=str(self._ledger.address), error=str(error))
                time.sleep(0.2)
            except SettingsError as error:  # Redis was away at the start, and turns out to be unfit.
                log.error(str(error))
                self._exit_after(0, EXIT_BAD_SETTINGS)
            except Exception:
                log.exception("the worker cannot go on")
                self._exit_after(0, 1)
            time.sleep(pause)

    def _admit(self) -> None:
        if self._scoreboard.closing or not self._registered:  # Until then, the limits may not be in Redis.
            time.sleep(_TICK)
            return
        try:
            admit_raw_messages(self._ledger, self._scoreboard.name)
            self._health.intake_failing.note(False)
        except redis.RedisError as error:
            if is_outage(error):
                raise
            self._health.intake_failing.note(True)
            log.warning("Redis refused to admit raw messages", error=str(error))
            time.sleep(1)

    def _watch(self) -> None:
        self._watch_processes()
        self._watch_health()

    def _watch_health(self) -> None:
        """Log when the liveness probe begins and ceases to fail, and exit if the worker goes on taking no work."""
        self._health.pool.look()
        fault = self._health.why_not_live()
        if fault and self._was_live:
            log.error("the worker is not live", reason=fault)
        elif not fault and not self._was_live and not self._scoreboard.closing:
            log.info("the worker is live again")
        self._was_live = not fault
        self._taking_no_work.note(bool(self._health.why_no_work_is_taken()))
        if self._taking_no_work.seconds > self._ledger.settings.stall_seconds:
            log.error(GIVING_UP, reason=fault)
            self._exit_after(0, 1)

    def _watch_processes(self) -> None:
        """Free the slots of dead processes, and kill any process that takes too long to start or to solve.

        This needs no Redis, so a replacement finds its slot free during an outage too.
        """
        limit = self._ledger.settings.solve_timeout_seconds
        for slot in self._scoreboard.slots:
            pid = slot.pid
            if not pid:
                continue
            if not _is_alive(pid):
                if slot.stage != Stage.RETIRED:
                    self._health.pool.crashed()
                self._clear(slot, blame=not self._scoreboard.closing)
            elif any(claim.seconds_at_it > limit for claim in slot.claims):
                log.error("a solve ran out of time", pid=pid, seconds=limit)
                _kill(pid)
            elif slot.stage == Stage.LOADING and time.monotonic() - slot.claims[0].changed_at > SECONDS_TO_LOAD:
                log.error("a pool process took too long to start", pid=pid, seconds=SECONDS_TO_LOAD)
                _kill(pid)

    def _clear(self, slot: Slot, blame: bool) -> None:
        """Free a process's slot, and note its claims as orphans: claims to hand back to the ledger.

        With `blame`, the death counts against the request that was being solved.
        """
        for depth, claim in enumerate(slot.claims):
            if claim.holding:
                self._orphaned.append((self._scoreboard.holder(slot.pid, depth), claim.position if blame else PAUSED))
        slot.assign(0)

    def _report_orphans(self) -> None:
        for orphan in self._orphaned[::-1]:
            self._ledger.run("crashed", *orphan)
            with contextlib.suppress(ValueError):
                self._orphaned.remove(orphan)

    def _keep_ledger(self) -> None:
        """Hand back dead processes' claims, and renew leases and reap when each is due."""
        self._report_orphans()
        now = time.monotonic()
        if now >= self._next_renewal:
            if holders := self._holders():
                self._ledger.run("renew", self._lease, *holders)
            self._next_renewal = now + self._ledger.settings.lease_seconds / 4
        if now >= self._next_reap and not self._scoreboard.closing:
            self._reap()
            self._next_reap = now + 1

    def _holders(self) -> list[str]:
        return [
            self._scoreboard.holder(slot.pid, depth)
            for slot in self._scoreboard.slots
            for depth, claim in enumerate(slot.claims)
            if claim.holding
        ]

    def _reap(self) -> None:
        """Reap expired leases, delete what is past retention, and update the worker's health."""
        settings = self._ledger.settings
        expired, ticket, newer_work = self._ledger.run("reap", self._scoreboard.name, self._lease, _VERSION)
        if expired:
            log.warning("took back the requests of a lost worker", leases=expired)
        retention = settings.retention_seconds, settings.dead_letter_retention_seconds
        self._ledger.run("trim", *map(milliseconds, retention))
        if not self._registered:
            self._register()
        usage = usage_of(self._ledger, with_work=False)
        self._pressure.note(usage)
        self._health.held_back.note(usage.raw_list_held_back)
        is_full = bool(usage.memory and usage.maxmemory and usage.memory > _CELERY_NEEDS * usage.maxmemory)
        if self._health.redis_answered(ticket, is_full, bool(newer_work)):
            log.info("Redis is back")

    def _register(self) -> None:
        """Publish this worker's limits, and warn of Redis settings that may lose work."""
        self._ledger.publish_limits()
        for risk in server.risks(server.info_of(self._ledger.redis)):
            log.warning(risk, address=str(self._ledger.address))
        self._registered = True

    def _wind_down(self) -> None:
        """Give running requests a few seconds to finish, then kill the pool, hand back the rest and exit."""
        until = time.monotonic() + _SECONDS_TO_FINISH
        while self._holders() and time.monotonic() < until:
            time.sleep(_TICK / 2)
        if not self._holders():
            time.sleep(_SECONDS_FOR_CELERY)
        self._kill_pool()
        self.leave()
        self._exit_after(0, 0)

    def _kill_pool(self) -> None:
        for slot in self._scoreboard.slots:
            if (pid := slot.pid) not in (0, os.getpid()):
                _kill(pid)
                with contextlib.suppress(ChildProcessError):
                    os.waitpid(pid, 0)

    def _exit_after(self, seconds: float, status: int) -> None:
        time.sleep(seconds)
        self._kill_pool()
        os._exit(status)
