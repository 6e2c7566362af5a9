"""`pickroute worker`, with a solver that misbehaves on requests whose id asks for it.

poison-*: kills its process. fatal-*: kills the whole worker, as a memory kill of its container does.
greedy-N-*: takes N MB. raise-*: raises. slow-N-*: takes N seconds. held-*: waits for a file named go.

Its pool processes misbehave while there is a file named cannot-import, cannot-start, slow-start or ignore-tickets.
"""

# ruff: noqa: E402
import gc
import os
import signal
import sys
import time

gc.set_threshold(100_000)  # As `main` does before it imports these, which saves a fifth of the time to start.

from pickroute.cli import main
from pickroute.worker.logs import log
from pickroute.worker.node import answering
from pickroute.worker.node.consumer import Consumer

real_solve, real_init, real_drain = answering.solve, Consumer.__init__, Consumer.drain


def solve(request, *arguments, **keywords):
    kind, _, rest = request.id.partition("-")
    if "replay" not in request.id:
        if kind in ("poison", "fatal", "slow", "search", "held"):
            log.info("began", request_id=request.id, pid=os.getpid())
        if kind == "poison":
            os.kill(os.getpid(), signal.SIGKILL)
        elif kind == "fatal":
            os.killpg(0, signal.SIGKILL)
        elif kind == "greedy":
            bytearray(int(rest.partition("-")[0]) * 2**20)
        elif kind == "raise":
            raise ZeroDivisionError
        elif kind == "slow":
            time.sleep(float(rest.partition("-")[0]))
        while kind == "held" and not os.path.exists("go"):
            time.sleep(0.02)
    return real_solve(request, *arguments, **keywords)


def init(*arguments):
    if os.path.exists("cannot-start"):
        raise ZeroDivisionError
    while os.path.exists("slow-start"):
        time.sleep(0.02)
    real_init(*arguments)


def drain(consumer):
    if not os.path.exists("ignore-tickets"):
        real_drain(consumer)


# A spawned pool process runs this file too, under another name.
answering.solve, Consumer.__init__, Consumer.drain = solve, init, drain
if __name__ == "__main__":
    sys.argv[1:] = ["worker"]
    main()
elif os.path.exists("cannot-import"):
    raise ImportError
