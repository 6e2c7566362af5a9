"""Every Redis key, after the installation's prefix and a colon. The Lua scripts get these as constants."""

FORMAT_VERSION = "1"

# A name that ends in a colon is completed with an id. Prefixes hold no colon, so no id can reach another key.
KEYS = {
    "RAW": "requests",  # List. Public: messages from any language.
    "RESULTS": "results",  # Stream. Public: fields `id` and `result`.
    "BACKLOG": "backlog",  # Sorted set. Public to read: every unanswered request, by the time it was accepted.
    "FORMAT": "format",  # String: FORMAT_VERSION.
    "REQUEST": "request:",  # Hash: an unanswered request.
    "ANSWERED": "answered:",  # String, expiring: the request's digest and its result's place in the stream.
    "NORMAL": "waiting:normal",  # Lists of ids that wait to be claimed.
    "RUSH": "waiting:rush",
    "LEASES": "leases",  # Sorted set: the processes that hold requests, by the end of their lease.
    "HELD": "held:",  # List: the ids that one process holds.
    "TICKETS": "tickets",  # List: Celery's queue.
    "COUNTERS": "counters",  # Hash: numbers for tickets, replays and the turns of the two priorities.
    "AWAITED": "awaited:",  # String, expiring: a client waits for this id.
    "WAKE": "wake:",  # List, expiring: what that client blocks on.
    "INTAKE": "intake",  # String, expiring: the worker that is reading the raw list.
    "LAYOUTS": "layouts",  # Hash: each name's current version.
    "LAYOUT": "layout:",  # String: one version of a layout.
    "RETIRED": "retired",  # Sorted set: old versions, by the time they were replaced.
    "DEAD": "dead",  # Sorted set: dead letters, by the time they were given up.
    "LETTER": "dead:",  # Hash: a dead letter, with its layout.
    "LIMITS": "limits",  # Hash: the limits on submission that the workers were started with.
    "WORKERS": "workers",  # Sorted set: workers, by the end of their last sign of life.
}
