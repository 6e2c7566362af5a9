"""`pickroute worker`, with a solver that misbehaves on requests whose id asks for it.

poison-*: kills its process. fatal-*: kills the whole worker, as a memory kill of its container does.
greedy-N-*: takes N MB. raise-*: raises. slow-N-*: takes N seconds. held-*: waits for a file named go.
"""

import os
import signal
import sys
import time

from pickroute.cli import main
from pickroute.worker.logs import log
from pickroute.worker.node import answering

real_solve = answering.solve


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


answering.solve = solve
sys.argv[1:] = ["worker"]
main()
