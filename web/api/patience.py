"""How long a caller may take over each step, in seconds."""

HEADERS: float = 10
STALL: float = 30  # With no byte of a body sent, or of an answer taken.
KEEP_ALIVE: float = 75  # Above the 60 s of most proxies, which give 502 if a connection closes as they reuse it.
LEAST_BYTES_A_SECOND = 500  # Of a body, on average.
