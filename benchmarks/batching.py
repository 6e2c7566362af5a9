"""Gaps and times on files of cases, which are not part of this project.

Each line of a file is {"request": ..., "optimum": ...}, or has "best_known" where the value is not proven. The value
is the distance; with a pace, the duration; and with "measure": "lateness", the seconds late in all.
"""

import json
import statistics
import sys
import time
from pathlib import Path

from pickroute.schemas import decode_request
from pickroute.solver import solve
from pickroute.solver.facade import compile_kernels

if __name__ == "__main__":
    compile_kernels(everything=True)
    for path in map(Path, sys.argv[1:]):
        gaps, longest = [], 0.0
        for case in map(json.loads, path.read_text().splitlines()):
            request, began = decode_request(json.dumps(case["request"]).encode()), time.perf_counter()
            result, reference = solve(request), case.get("optimum") or case["best_known"]
            longest = max(longest, time.perf_counter() - began)
            value = result.distance if result.duration is None else result.duration
            if case.get("measure") == "lateness":
                value = sum(each.seconds for each in result.late or ())
            gaps.append(round(100 * (value / reference - 1), 6))
            if gaps[-1] < 0:
                print(f"{request.id}: {value}, below the reference of {reference}")
        figures = f"mean gap {statistics.mean(gaps):.2f}%, worst {max(gaps):.2f}%, {gaps.count(0)}/{len(gaps)} equal"
        print(f"{path.name}: {figures}; longest {longest:.2f} s", flush=True)
