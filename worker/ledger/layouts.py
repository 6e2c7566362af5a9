"""Layouts by name. A request is tied to the version that was current when it was accepted."""

from ...schemas import ErrorCode, Layout, RequestError
from ...schemas.codec import ENCODERS
from .ledger import Ledger
from .submission import digest_of, marks_of


def _store(ledger: Ledger, script: str, *arguments: str | bytes) -> None:
    if refusal := ledger.store(script, *arguments):
        code, _, message = refusal.decode().partition(" ")
        raise RequestError(ErrorCode(code), message)


def register(ledger: Ledger, name: str, layout: Layout) -> str:
    """Store a layout under a name, and return its version. Raises `RequestError` if Redis has no room for it."""
    content = ENCODERS["msgpack"](layout)
    version = digest_of(ENCODERS["msgpack"](name) + content) + marks_of(layout, content)
    _store(ledger, "register", name, version, content)
    return version


def remove(ledger: Ledger, name: str) -> bool:
    return ledger.run("unregister", name) is not None


def lend(ledger: Ledger, layout: Layout) -> str:
    """Store a layout without registering it. Returns a name that requests may use for one retention period."""
    content = ENCODERS["msgpack"](layout)
    name = f"file-{digest_of(content)}{marks_of(layout, content)}"
    _store(ledger, "lend", name, content)
    return name


def versions(ledger: Ledger) -> dict[str, str]:
    found = ledger.redis.hgetall(ledger.keys["LAYOUTS"])
    return {name.decode(): version.decode() for name, version in sorted(found.items())}


def current(ledger: Ledger, name: str) -> bytes | None:
    """Return the encoded layout now registered under a name, if any."""
    return ledger.run("layout", name)


def stored(ledger: Ledger, version: str) -> bytes | None:
    """Return one version of a layout, encoded, if Redis still has it."""
    return ledger.redis.get(ledger.keys["LAYOUT"] + version)
