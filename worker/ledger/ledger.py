"""The ledger in Redis, which alone says what is accepted, claimed and answered. Each step is one Lua script."""

import functools
import time
from importlib.resources import files
from typing import Any, NamedTuple

import redis
from redis.commands.core import Script

from ...schemas.errors import printable
from ..settings import Settings, SettingsError
from .address import address_of
from .keys import FORMAT_VERSION, KEYS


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


@functools.cache
def _source(name: str) -> str:
    return (files(__package__) / "lua" / f"{name}.lua").read_text(encoding="utf-8")


class Ledger:
    def __init__(self, settings: Settings, retries: int = 0) -> None:
        self.settings = settings
        self.address = address_of(settings)
        self.redis: Any = self.address.connect(retries)
        self.keys = {name: f"{settings.key_prefix}:{key}" for name, key in KEYS.items()}
        self._scripts: dict[str, Script] = {}
        self._format_checked = False

    def run(self, name: str, *arguments: Any) -> Any:
        """Run one of the scripts in lua/. Each file's first lines give its arguments and reply."""
        if (script := self._scripts.get(name)) is None:
            self.check_format()
            constants = "".join(f"local {constant} = '{key}' " for constant, key in self.keys.items())
            # Accepted work must finish in a full Redis too. `submit` does its own refusing, earlier.
            source = f"#!lua flags=allow-oom\n{constants}\n{_source('prelude')}\n{_source(name)}"
            script = self._scripts[name] = self.redis.register_script(source)
        return script(args=arguments)

    def check_format(self) -> None:
        if self._format_checked:
            return
        found = self.redis.get(self.keys["FORMAT"])
        if found is None:
            self.redis.set(self.keys["FORMAT"], FORMAT_VERSION, nx=True)
        elif found != FORMAT_VERSION.encode():
            raise SettingsError(
                f"the data in {self.address} has format {printable(found.decode(errors='replace'))}, "
                f"and this release reads format {FORMAT_VERSION}; upgrade pickroute"
            )
        self._format_checked = True

    def await_item(self, key: str, seconds: float) -> None:
        """Block until a list has an item. Moving it from the tail to the tail leaves it there, in its place."""
        try:
            self.redis.blmove(key, key, seconds, "RIGHT", "RIGHT")
        except redis.OutOfMemoryError:
            time.sleep(min(seconds, 0.05))

    def status(self) -> Status:
        status = Status(*self.run("status"))
        return status._replace(oldest_age_seconds=status.oldest_age_seconds / 1000)

    def publish_limits(self) -> None:
        """Let producers everywhere keep to the limits that this worker was given."""
        memory = self.settings.max_memory_mb
        limits = {"backlog": self.settings.max_backlog or "", "memory": memory * 2**20 if memory else ""}
        self.redis.hset(self.keys["LIMITS"], mapping=limits)

    def risks(self) -> list[str]:
        """The ways in which this Redis is set up to lose accepted work."""
        try:
            info = self.redis.info("memory", "persistence")
        except redis.ResponseError:
            return ["this user may not run INFO, so eviction, persistence and memory cannot be checked"]
        risks = []
        if info["maxmemory_policy"] != "noeviction":
            risks.append("Redis may evict accepted requests; set maxmemory-policy noeviction")
        if not info["aof_enabled"]:
            risks.append("Redis does not persist each write, so a restart loses requests; set appendonly yes")
        return risks
