"""Moves messages from the raw list, where any language can push, into the ledger."""

import hashlib
import time
import uuid

from ...schemas import RequestError
from ...schemas.codec import encoding_of
from ..ledger.ledger import Ledger
from ..ledger.submission import Submission, digest_of, submission_of

_MOST_MESSAGES = 200
_MOST_BYTES = 2**20


def admit_raw_messages(ledger: Ledger, worker: str) -> None:
    """Move some messages from the raw list into the ledger, or wait up to a second for one to come."""
    raw = ledger.keys["RAW"]
    messages = ledger.run("peek", worker, _MOST_MESSAGES, _MOST_BYTES)
    if messages:
        ledger.run("admit", *[field for message in messages for field in _described(message)])
    elif ledger.redis.exists(raw):
        time.sleep(0.05)  # Another worker is at it, or a limit is reached.
    else:
        ledger.await_item(raw, 1)


def _described(message: bytes) -> tuple[object, ...]:
    """Return the arguments that lua/admit.lua needs for one raw message. An invalid one carries its error."""
    fresh = uuid.uuid4().hex
    try:
        submission = submission_of(message)
    except RequestError as error:
        request_id = error.request_id or f"unreadable-{fresh}"
        verdict = f"{error.code} {error.message}"
        submission = Submission(request_id, digest_of(message), b"", "", "normal", 0, encoding_of(message), verdict)
    return hashlib.sha1(message, usedforsecurity=False).hexdigest(), fresh, *submission._replace(body=b"")
