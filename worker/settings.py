"""Settings, from `PICKROUTE_*` variables. docs/operations.md explains each."""

import os
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta

from ..schemas.errors import printable, quoted

_PREFIX = "PICKROUTE_"


class SettingsError(ValueError):
    """A setting that cannot be used. The text names it, and holds no password."""


class ServiceSettings(msgspec.Struct, frozen=True, kw_only=True):
    redis_url: str = "redis://127.0.0.1:6379/0"
    redis_password: str | None = None
    key_prefix: Annotated[str, Meta(pattern=r"\A[A-Za-z0-9_.-]{1,64}\Z")] = "pickroute"
    concurrency: Annotated[int, Meta(ge=1, le=256)] | None = None
    lease_seconds: Annotated[float, Meta(ge=0.5, le=3600)] = 15
    solve_timeout_seconds: Annotated[float, Meta(ge=1, le=86_400)] = 600
    stall_seconds: Annotated[float, Meta(ge=1, le=86_400)] = 60
    retention_seconds: Annotated[float, Meta(ge=1, le=1e9)] = 86_400
    dead_letter_retention_seconds: Annotated[float, Meta(ge=1, le=1e9)] = 14 * 86_400
    max_backlog: Annotated[int, Meta(ge=1, le=10**9)] | None = None
    max_memory_mb: Annotated[int, Meta(ge=1, le=10**9)] | None = None
    process_memory_mb: Annotated[int, Meta(ge=32, le=10**9)] | None = None
    layout_cache_mb: Annotated[int, Meta(ge=1, le=10**9)] = 512
    metrics_host: str = "127.0.0.1"
    metrics_port: Annotated[int, Meta(ge=0, le=65_535)] | None = None
    api_tokens: str | None = None
    api_metrics_port: Annotated[int, Meta(ge=0, le=65_535)] | None = None
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    def __repr__(self) -> str:
        return "ServiceSettings(...)"  # The URL may hold a password.


def variable(field: str) -> str:
    """Return the name of the environment variable for a setting."""
    return _PREFIX + field.upper()


def load_settings(environ: Mapping[str, str] = os.environ, **overrides: Any) -> ServiceSettings:
    """Read and check the settings. An override that is not None takes its variable's place."""
    values = {}
    for field in msgspec.structs.fields(ServiceSettings):
        value = overrides.get(field.name)
        if value is None:
            value = environ.get(variable(field.name), "").strip() or None
        if value is None:
            continue
        try:
            given = value.lower() if field.name == "log_level" else value
            values[field.name] = msgspec.convert(given, field.type, strict=False)
        except msgspec.ValidationError as error:
            shown = "" if field.name.startswith(("redis", "api_tokens")) else f" is {quoted(str(value))}"
            raise SettingsError(f"{variable(field.name)}{shown}: {printable(str(error))}") from None
    return ServiceSettings(**values)


def misspelt_variables(environ: Mapping[str, str] = os.environ) -> dict[str, str]:
    """Map each variable that looks like a misspelt setting to the nearest real one.

    Other unknown variables are left alone: Kubernetes adds its own.
    """
    known = ServiceSettings.__struct_fields__
    unknown = (name for name in environ if name.startswith(_PREFIX) and name not in map(variable, known))
    matches = {name: get_close_matches(name.removeprefix(_PREFIX).lower(), known, 1, 0.8) for name in unknown}
    return {name: variable(match[0]) for name, match in matches.items() if match}
