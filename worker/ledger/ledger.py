"""The ledger in Redis, which alone says what is accepted, claimed and answered. Each step is one Lua script."""

import contextlib
import functools
import re
import time
from importlib.resources import files
from typing import Any, NamedTuple

import redis
from redis.commands.core import Script

from ...schemas import ErrorCode, RequestError
from ...schemas.errors import printable
from ..settings import ServiceSettings, SettingsError
from . import server
from .address import address_of
from .connection import is_outage
from .keys import FORMAT_VERSION, KEYS

LARGE_BYTES = 2**20 - 2**16  # No Redis can be set to refuse less than 1 MiB.
_TRIES_WHILE_REDIS_IS_UP = 3


class Status(NamedTuple):
    """The queue at one moment."""

    backlog: int  # Requests without a result yet, those on the raw list included.
    on_raw_list: int
    rush_waiting: int
    oldest_age_seconds: float
    results_kept: int
    dead_letters: int
    workers: int


def milliseconds(seconds: float) -> int:
    return round(1000 * seconds)


class TooLargeForRedis(RequestError):
    """Redis takes other commands but never this one, as where it is past `proto-max-bulk-len`."""

    def __init__(self, size: int, setting: str) -> None:
        cause = f"Redis does not take {size / 2**20:.1f} MiB at once"
        super().__init__(ErrorCode.TOO_LARGE, f"{cause}; split the wave, or raise its {setting}")


@functools.cache
def _source(name: str) -> str:
    """Return a Lua script's text, preceded by the files that its "-- Uses:" line names."""
    text = (files(__package__) / "lua" / f"{name}.lua").read_text(encoding="utf-8")
    uses = re.search("^-- Uses: (.*)", text, re.MULTILINE)
    return "\n".join([*map(_source, uses[1].split(", ") if uses else ()), text])


class Ledger:
    """A connection to the ledger, which runs its Lua scripts."""

    def __init__(self, settings: ServiceSettings, retries: int = 0) -> None:
        self.settings = settings
        self.address = address_of(settings)
        self.redis: Any = self.address.connect(retries)
        self._impatient = self.address.connect() if retries else self.redis
        self.keys = {name: f"{settings.key_prefix}:{key}" for name, key in KEYS.items()}
        self._scripts: dict[str, Script] = {}
        self._checked = False

    def close(self) -> None:
        self.redis.close()
        self._impatient.close()

    def run(self, name: str, *arguments: Any) -> Any:
        """Run one of the scripts in lua/. Each file's first lines give its arguments and reply."""
        self.check_server()
        return self._script(name)(args=arguments)

    def try_once(self, name: str, *arguments: Any) -> None:
        """Run a script that is not essential, with no retries, ignoring any Redis error."""
        with contextlib.suppress(redis.RedisError):
            self._script(name)(args=arguments, client=self._impatient)

    def send(self, name: str, *arguments: Any) -> Any:
        """Run a script whose arguments may be too large for Redis, and raise `TooLargeForRedis` if they are.

        Redis drops the connection for such a command, just as in an outage.
        """
        sizes = [len(each) for each in arguments if type(each) is bytes]
        if sum(sizes) < LARGE_BYTES:
            return self.run(name, *arguments)
        self.check_server()
        tries_left = _TRIES_WHILE_REDIS_IS_UP
        while True:
            tries_left -= 1
            try:
                return self._script(name)(args=arguments, client=self._impatient)
            except redis.RedisError as error:
                if not is_outage(error) and "Protocol error" not in str(error):
                    raise
                self.touch()
                if setting := server.setting_that_refuses(self.redis, self.keys["FORMAT"], sizes):
                    raise TooLargeForRedis(sum(sizes), setting) from None
                if not tries_left:
                    raise

    def store(self, name: str, *arguments: Any) -> Any:
        """Run a script that keeps to the memory limit, as lua/room.lua describes. A large message must come alone."""
        limit = self.own_limits[1]
        size = sum([len(each) for each in arguments if type(each) is bytes])
        if size < LARGE_BYTES:
            return self.run(name, limit, "", *arguments)
        reply = self.run(name, limit, f"ask {size}", *(b"" if type(each) is bytes else each for each in arguments))
        if not isinstance(reply, int):
            return reply
        try:
            return self.send(name, limit, reply, *arguments)
        finally:
            # Redis keeps a buffer of the message's size for as long as the connection is open and in use.
            self._impatient.connection_pool.disconnect(inuse_connections=False)

    def touch(self) -> None:
        """Check that Redis takes a write, or raise. A connection to a demoted primary is replaced on the way."""
        self.run("check", FORMAT_VERSION)

    def _script(self, name: str) -> Script:
        if name not in self._scripts:
            constants = "".join(f"local {constant} = '{key}' " for constant, key in self.keys.items())
            # Accepted work must finish in a full Redis too. The scripts that store new data find out if it is full.
            flags = "" if _source("room") in _source(name) else "#!lua flags=allow-oom"
            source = f"{flags}\n{constants}\n{_source('prelude')}\n{_source(name)}"
            self._scripts[name] = self.redis.register_script(source)
        return self._scripts[name]

    def check_server(self) -> None:
        """Check, once, that this Redis and the data in it are of a usable kind. Raises `SettingsError` if not."""
        if self._checked:
            return
        unfit = server.why_unfit(server.info_of(self.redis))
        try:
            found = b"" if unfit else self._script("check")(args=[FORMAT_VERSION])
        except redis.ResponseError as error:
            unfit = server.why_unfit_by(error)
            if not unfit:
                raise
        if unfit:
            raise SettingsError(f"{self.address} {unfit}")
        if found != FORMAT_VERSION.encode():
            raise SettingsError(
                f"the data in {self.address} has format {printable(found.decode(errors='replace'))}, "
                f"and this release reads format {FORMAT_VERSION}; upgrade pickroute"
            )
        self._checked = True

    def await_item(self, key: str, seconds: float) -> None:
        """Block until a list has an item. Moving it from the tail to the tail leaves it there, in its place."""
        try:
            self.redis.blmove(key, key, seconds, "RIGHT", "RIGHT")
        except redis.OutOfMemoryError:
            time.sleep(min(seconds, 0.05))

    def run_after_item(self, key: str, seconds: float, name: str, *arguments: Any) -> Any:
        """Wait for a list to have an item, then run a script, in one round trip. The script must be safe to repeat."""
        both: Any = self._impatient.pipeline(transaction=False)
        both.blmove(key, key, seconds, "RIGHT", "RIGHT").evalsha(self._script(name).sha, 0, *arguments)
        try:
            return both.execute()[1]
        except redis.RedisError:  # One at a time, each step knows how to cope.
            self.await_item(key, min(seconds, 0.05))
            return self.run(name, *arguments)

    def status(self) -> Status:
        status = Status(*self.run("status"))
        return status._replace(oldest_age_seconds=status.oldest_age_seconds / 1000)

    @property
    def own_limits(self) -> tuple[int | str, int | str]:
        """This process's limits on the backlog and on memory, as scripts take them: "" where one is not set."""
        memory = self.settings.max_memory_mb
        return self.settings.max_backlog or "", memory * 2**20 if memory else ""

    def publish_limits(self) -> None:
        """Let producers everywhere keep to the limits that this worker was given."""
        self.run("limits", *self.own_limits, milliseconds(self.settings.retention_seconds))
