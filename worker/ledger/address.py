"""Where Redis is: one URL, read once, for both redis-py and Celery."""

import os
import re
import ssl
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, quote, unquote, urlsplit

import redis
from redis.backoff import ConstantBackoff
from redis.retry import Retry

from ...schemas.errors import quoted
from ..settings import ServiceSettings, SettingsError
from .connection import Redis

SOCKET_TIMEOUT = 10
_FORMS = (
    "redis://[user:password@]host:port/db, rediss://..., unix:///path or sentinel://host:port;host:port?master=name"
)
_TLS_FILES = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile")
_TLS = (*_TLS_FILES, "ssl_cert_reqs")
_SENTINEL = ("master", "sentinel_username", "sentinel_password")
_OPTIONS = {
    "redis": (),
    "rediss": _TLS,
    "unix": ("db",),
    "sentinel": _SENTINEL,
    "sentinels": (*_SENTINEL, *_TLS),
}


def _bad_url(cause: str) -> SettingsError:
    return SettingsError(f"PICKROUTE_REDIS_URL: {cause}")


@dataclass(frozen=True)
class Address:
    scheme: str
    hosts: list[tuple[str, int]]
    path: str
    db: int
    username: str | None
    password: str | None = field(repr=False)
    options: dict[str, str] = field(repr=False)

    def __str__(self) -> str:
        """Show the address without credentials."""
        return f"{self.scheme}://{self.path or ';'.join(map(_host_and_port, self.hosts))}"

    @property
    def _tls(self) -> dict[str, Any]:
        if self.scheme not in ("rediss", "sentinels"):
            return {}
        files = {name: self.options[name] for name in _TLS_FILES if name in self.options}
        return {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True, **files}

    @property
    def _sentinel_login(self) -> dict[str, Any]:
        login = {name: self.options.get(f"sentinel_{name}") for name in ("username", "password")}
        return {**login, "socket_timeout": 2, "ssl": bool(self._tls), **self._tls}

    def connect(self, retries: int = 0) -> redis.Redis:
        """Make a client that retries a command four times a second, up to `retries` times."""
        common: dict[str, Any] = {
            "db": self.db,
            "username": self.username,
            "password": self.password,
            "socket_timeout": SOCKET_TIMEOUT,
            "retry": Retry(ConstantBackoff(0.25), retries),
            "protocol": 2,
            "max_connections": 2**31,  # Each waiting thread needs one, and Redis has a limit of its own.
        }
        if self.scheme == "unix":
            return Redis(unix_socket_path=self.path, **common)
        common |= {"socket_connect_timeout": 5, "socket_keepalive": True, **self._tls}
        if "master" in self.options:
            login = self._sentinel_login | {"retry": Retry(ConstantBackoff(0), 0)}
            sentinel = redis.Sentinel(self.hosts, sentinel_kwargs=login)
            common |= {"ssl": True} if self._tls else {}
            return sentinel.master_for(self.options["master"], redis_class=Redis, **common)
        return Redis(*self.hosts[0], ssl=bool(self._tls), **common)

    def for_celery(self) -> tuple[str, dict[str, Any] | None, dict[str, Any]]:
        """Return the address as Celery takes it: the broker's URL, TLS options and transport options."""
        login = f"{quote(self.username or '', safe='')}:{quote(self.password, safe='')}@" if self.password else ""
        if self.scheme == "unix":
            return f"redis+socket://{login}{self.path}?virtual_host={self.db}", None, {}
        scheme, options = "redis", {}
        if "master" in self.options:
            scheme = "sentinel"
            options = {"master_name": self.options["master"], "sentinel_kwargs": self._sentinel_login}
        url = ";".join(f"{scheme}://{login}{_host_and_port(host)}/{self.db}" for host in self.hosts)
        return url, self._tls or None, options


def _host_and_port(address: tuple[str, int]) -> str:
    host, port = address
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def address_of(settings: ServiceSettings) -> Address:
    # Errors quote no part of the URL that could be a piece of a badly escaped password.
    match = re.fullmatch(r"([a-z+]+)://(?:([^/?#]*)@)?([^/?#@]*)(/[^?#]*)?(?:\?([^#]*))?", settings.redis_url)
    scheme = match[1].replace("redis+socket", "unix") if match else ""
    if not match or scheme not in _OPTIONS:
        raise _bad_url(f"expected {_FORMS}")
    username, _, password = (match[2] or "").partition(":")
    path, options = match[4] or "", dict(parse_qsl(match[5] or ""))
    try:
        db = int(options.get("db", 0) if scheme == "unix" else path.strip("/") or 0)
        hosts = [] if scheme == "unix" else _hosts(match[3], scheme)
    except ValueError:
        raise _bad_url(f"expected {_FORMS}, with any of :/?#@ in a password percent-encoded") from None
    if scheme == "unix" and (match[3] or not path):
        raise _bad_url("expected unix:///absolute/path")
    _check_options(scheme, options)
    path = unquote(path) if scheme == "unix" else ""
    return Address(
        scheme,
        hosts,
        path,
        db,
        unquote(username) or None,
        unquote(password) or settings.redis_password,
        options,
    )


def _hosts(text: str, scheme: str) -> list[tuple[str, int]]:
    watched = scheme.startswith("sentinel")
    parts = [urlsplit(f"//{each}") for each in (text.split(";") if watched else [text])]
    return [(part.hostname or "127.0.0.1", part.port or (26379 if watched else 6379)) for part in parts]


def _check_options(scheme: str, options: dict[str, str]) -> None:
    if options.keys() - set(_OPTIONS[scheme]):
        raise _bad_url(f"after `?`, {scheme}:// takes {', '.join(_OPTIONS[scheme]) or 'nothing'}")
    if scheme.startswith("sentinel") and "master" not in options:
        raise _bad_url("Sentinel needs the name of the master: add ?master=name")
    if options.get("ssl_cert_reqs", "required").lower() not in ("required", "cert_required"):
        raise _bad_url("the server's certificate is always verified; name its authority with ?ssl_ca_certs=file")
    for name in _TLS_FILES:
        if name in options and not os.access(options[name], os.R_OK):
            raise _bad_url(f"{name}: cannot read {quoted(options[name])}")
