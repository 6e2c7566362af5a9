"""Whether a Redis can serve at all, and how it may lose work. Managed services leave fields out of INFO."""

import contextlib
import re
from typing import Any

import redis

_LEAST_VERSION = 7


def info_of(connection: Any) -> dict[str, Any]:
    """Return the server's INFO, which is empty if this user may not ask."""
    try:
        return connection.info()
    except redis.ResponseError as error:
        return {"cluster_enabled": 1} if "cluster mode" in str(error) else {}


def why_unfit(info: dict[str, Any]) -> str | None:
    if info.get("cluster_enabled") or "cluster" in (info.get("redis_mode"), info.get("server_mode")):
        return "is in cluster mode, which pickroute does not support; use a single primary, with Sentinel for failover"
    major = re.match(r"\d+", str(info.get("redis_version", "")))
    if major and int(major[0]) < _LEAST_VERSION:
        return f"is Redis {info['redis_version']}, and pickroute needs Redis {_LEAST_VERSION} or later, or Valkey"
    return None


def why_unfit_by(error: redis.ResponseError) -> str | None:
    """Say why a Redis is unfit, judging by the error from a first script, where INFO did not tell."""
    if isinstance(error, redis.exceptions.ClusterError | redis.exceptions.AskError) or "cluster" in str(error).lower():
        return why_unfit({"cluster_enabled": 1})
    return why_unfit({"redis_version": "6 or older"}) if "Error compiling script" in str(error) else None


def setting_that_refuses(connection: Any, string_key: str, sizes: list[int]) -> str | None:
    """Name the Redis setting that rules out arguments of these sizes. A bad link gives None."""
    try:
        # An offset is held to the same limit as an argument, and asking needs neither memory nor the right to CONFIG.
        connection.getbit(string_key, 8 * (max(sizes) - 1))
    except redis.ResponseError as error:
        if "out of range" in str(error):
            return "proto-max-bulk-len"
    setting = "client-query-buffer-limit"
    with contextlib.suppress(redis.ResponseError, KeyError):
        return setting if sum(sizes) >= int(connection.config_get(setting)[setting]) else None
    return setting if info_of(connection).get("client_query_buffer_limit_disconnections") else None


def risks(info: dict[str, Any]) -> list[str]:
    """Return a warning for each way in which this Redis may lose work, or cannot be checked."""
    found = []
    if info.get("maxmemory_policy", "noeviction") != "noeviction":
        found.append("Redis may evict accepted requests; set maxmemory-policy noeviction")
    if not info.get("aof_enabled", True):
        found.append("Redis does not persist each write, so a restart loses requests; set appendonly yes")
    if missing := [name for name in ("maxmemory_policy", "aof_enabled", "used_memory") if name not in info]:
        found.append(f"INFO does not give {', '.join(missing)}, so eviction, persistence or memory go unchecked")
    return found
