"""Dead letters: the requests that were given up. A function that takes an id raises `KeyError` if it is unknown."""

from typing import NamedTuple

from ...schemas import Layout, decode_layout
from .ledger import Ledger


class DeadLetter(NamedTuple):
    """A request that was given up because it kept killing its process."""

    id: str
    cause: str
    given_up_at: float  # Seconds since 1970.


def listed(ledger: Ledger) -> list[DeadLetter]:
    letters = []
    for key, given_up in ledger.redis.zrange(ledger.keys["DEAD"], 0, -1, withscores=True):
        if cause := ledger.redis.hget(ledger.keys["LETTER"] + key.decode(), "cause"):
            letters.append(DeadLetter(key.decode(), cause.decode(), given_up / 1000))
    return letters


def read(ledger: Ledger, request_id: str) -> tuple[bytes, Layout | None]:
    body, layout = ledger.redis.hmget(ledger.keys["LETTER"] + request_id, "body", "layout")
    if body is None:
        raise KeyError(request_id)
    return body, decode_layout(layout) if layout else None


def replay(ledger: Ledger, request_id: str) -> str:
    new_id = ledger.run("replay", request_id)
    if new_id is None:
        raise KeyError(request_id)
    return new_id.decode()


def drop(ledger: Ledger, request_id: str) -> None:
    if not ledger.run("drop_letter", request_id):
        raise KeyError(request_id)
