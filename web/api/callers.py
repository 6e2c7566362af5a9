"""Who is calling: the name of a token, and the caller's own trace."""

import hashlib
import hmac
import re

# https://www.w3.org/TR/trace-context/#traceparent-header. Later versions may add fields.
_TRACEPARENT = re.compile(rb"(?!ff)([0-9a-f]{2})-(?!0{32})([0-9a-f]{32})-(?!0{16})[0-9a-f]{16}-[0-9a-f]{2}(-.*)?")


class Callers:
    """The tokens that may call, each with a name for the log."""

    def __init__(self, tokens: list[str]) -> None:
        self._digests = [hashlib.sha256(token.encode()).digest() for token in tokens]
        # A slow hash, so that a log is of little help in guessing a weak token.
        self.names = [hashlib.pbkdf2_hmac("sha256", each, b"pickroute", 50_000, 4).hex() for each in self._digests]

    def name_of(self, authorization: str) -> str | None:
        """Return the name of the token in an `Authorization` header, or None if it is not valid.

        Digests have one length, so the time to compare tells nothing.
        """
        scheme, _, token = authorization.partition(" ")
        digest = hashlib.sha256(token.strip().encode()).digest()
        names = [
            name for name, each in zip(self.names, self._digests, strict=True) if hmac.compare_digest(digest, each)
        ]
        return names[0] if names and scheme.lower() == "bearer" else None


def trace_id_of(headers: list[tuple[bytes, bytes]]) -> str | None:
    """Return the trace id in a call's `traceparent` header, unless that is missing, malformed or given twice."""
    values = [value for name, value in headers if name == b"traceparent"]
    match = _TRACEPARENT.fullmatch(values[0]) if len(values) == 1 else None
    return match[2].decode() if match and not (match[1] == b"00" and match[3]) else None
