"""Layouts by name. A request is tied to the version that was current when it was accepted."""

from ...schemas import Layout
from ...schemas.codec import ENCODERS
from .ledger import Ledger
from .submission import digest_of


def register(ledger: Ledger, name: str, layout: Layout) -> str:
    """Returns the version."""
    content = ENCODERS["msgpack"](layout)
    version = digest_of(ENCODERS["msgpack"](name) + content)
    ledger.send("register", name, version, content)
    return version


def remove(ledger: Ledger, name: str) -> bool:
    return ledger.run("register", name) is not None


def lend(ledger: Ledger, layout: Layout) -> str:
    """Store a layout without registering it. Returns a name that requests may use for one retention period."""
    content = ENCODERS["msgpack"](layout)
    name = f"file-{digest_of(content)}"
    ledger.send("lend", name, content)
    return name


def versions(ledger: Ledger) -> dict[str, str]:
    found = ledger.redis.hgetall(ledger.keys["LAYOUTS"])
    return {name.decode(): version.decode() for name, version in sorted(found.items())}


def current(ledger: Ledger, name: str) -> bytes | None:
    version = ledger.redis.hget(ledger.keys["LAYOUTS"], name)
    return version and stored(ledger, version.decode())


def stored(ledger: Ledger, version: str) -> bytes | None:
    return ledger.redis.get(ledger.keys["LAYOUT"] + version)
