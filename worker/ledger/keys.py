"""Every Redis key, after the installation's prefix and a colon. The Lua scripts get these as constants."""

FORMAT_VERSION = "1"

# A name that ends in a colon is completed with an id. Prefixes hold no colon, so no id can reach another key.
KEYS = {
    "RAW": "requests",  # List. Public: messages from any language.
    "RESULTS": "results",  # Stream. Public: fields `id` and `result`.
    "BACKLOG": "backlog",  # Sorted set. Public to read: every unanswered request, by the time it was accepted.
    "FORMAT": "format",  # String: FORMAT_VERSION.
    "REQUEST": "request:",  # Hash: an unanswered request.
    "ANSWERED": "answered:",  # String, expiring: the request's digest, a + once delivered, and its result's place.
    "CANCELLED": "cancelled:",  # String, expiring with the above: the answer was a cancellation.
    "NORMAL": "waiting:normal",  # Lists of ids that wait to be claimed. Past revision 1, a colon and that follow.
    "RUSH": "waiting:rush",
    "LONG": "waiting:long",  # Lists of ids that were moved aside from those two, to let quick requests by.
    "LONG_RUSH": "waiting:long-rush",
    "EXPIRING": "expiring",  # Sorted set: the requests with `expires_in` that are not begun, by that moment.
    "FETCHED": "fetched",  # List: the places in the stream of the results that were delivered by id.
    "LEASES": "leases",  # Sorted set: the processes that hold requests, by the end of their lease.
    "LATER_LEASES": "leases:later",  # The same, for requests past revision 1.
    "HELD": "held:",  # List: the ids that one process holds.
    "TICKETS": "tickets",  # List: Celery's queue.
    "COUNTERS": "counters",  # Hash: numbers for tickets, replays and turns; counts of refusals, drops and stored bytes.
    "AWAITED": "awaited:",  # String, expiring: a client waits for this id.
    "WAKE": "wake:",  # List, expiring: what that client blocks on.
    "INTAKE": "intake:reader",  # String, expiring: the worker that is reading the raw list.
    "FIRST_INTAKE": "intake",  # String, expiring: the same for release 0.1.0. Later workers hold it, to keep those out.
    "HELD_BACK": "held-back",  # String, expiring: raw messages wait because of the memory limit.
    "LAYOUTS": "layouts",  # Hash: each name's current version.
    "LAYOUT": "layout:",  # String: one version of a layout.
    "RETIRED": "retired",  # Sorted set: old versions, by the time they were replaced.
    "DEAD": "dead",  # Sorted set: dead letters, by the time they were given up.
    "LETTER": "dead:",  # Hash: a dead letter, with its layout.
    "LIMITS": "limits",  # Hash: the limits and the retention that the workers were started with.
    "RELEASE": "release:",  # String, expiring: a worker's version.
    "REVISIONS": "revisions",  # Sorted set: the workers' revisions of the messages, by the end of their last sign.
    "WORKERS": "workers",  # Sorted set: workers, by the end of their last sign of life.
}
