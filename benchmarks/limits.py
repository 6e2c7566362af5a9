"""Each stated limit at its worst, in a process of its own with 4 GB and 60 s; and how well time limits are kept."""

import json
import resource
import subprocess
import sys
import time
from itertools import pairwise

from pickroute.schemas import RequestError, Result, decode_request, encode_result
from pickroute.solver import prepare, solve
from pickroute.solver.facade import compile_kernels, with_closures

from .helpers import shapes
from .helpers.harness import report

MOST_BYTES, MOST_SECONDS = 4 * 2**30, 60


def answer_standard_input() -> None:
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    compile_kernels(everything=True)
    message, moments, limit = sys.stdin.buffer.read(), [], None
    began = time.perf_counter()
    try:
        request = decode_request(message)
        floor, limit = prepare(request.layout), request.time_limit
        with_closures(floor, request.closed)
        moments.append(time.perf_counter())
        result = solve(request, floor, pause=lambda: moments.append(time.perf_counter()))
        moments.append(time.perf_counter())
    except RequestError as error:
        result = Result.failed("worst", error)
    encode_result(result)
    proven = (
        f"{sum(route.optimal for route in result.routes):,} of {len(result.routes):,} proven, {result.distance:,.0f}"
    )
    figures = {
        "seconds": time.perf_counter() - began,
        "solving": moments[-1] - moments[0] if moments else 0,
        "limit": limit,
        "gap": max((after - before for before, after in pairwise(moments)), default=0),
        "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10,
        "outcome": f"{result.error.code}: {result.error.message[:60]}" if result.error else proven,
    }
    print(json.dumps(figures))


def measured(name: str) -> dict:
    command = [sys.executable, "-m", "benchmarks.limits", "--answer"]
    done = subprocess.run(command, input=shapes.message(name), stdout=subprocess.PIPE, timeout=MOST_SECONDS, check=True)
    return json.loads(done.stdout)


if __name__ == "__main__":
    if sys.argv[1:] == ["--answer"]:
        sys.exit(answer_standard_input())
    for name in shapes.WITH_A_TIME_LIMIT | shapes.SHAPES:
        if not all(word in name for word in sys.argv[1:]):
            continue
        got = measured(name)
        detail = f"{got['megabytes']:,} MB; {got['gap']:.2f} s between pauses; {got['outcome']}"
        if got["limit"] and name in shapes.WITH_A_TIME_LIMIT:
            report(
                f"{name}, time / limit",
                got["solving"] / got["limit"],
                detail,
                at_most=max(1.1, 1 + 0.05 / got["limit"]),
            )
        else:
            report(f"{name}, s", got["seconds"], detail, at_most=MOST_SECONDS)
