"""Gaps and times on files of batching cases, which are not part of this project.

Each line of a file is {"request": ..., "optimum": ...}, or has "best_known" where the value is not proven.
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
            distance, reference = solve(request).distance, case.get("optimum") or case["best_known"]
            longest = max(longest, time.perf_counter() - began)
            gaps.append(round(100 * (distance / reference - 1), 6))
            if gaps[-1] < 0:
                print(f"{request.id}: {distance}, below the reference of {reference}")
        for name, part in (("all", gaps), ("odd lines", gaps[::2]), ("even lines", gaps[1::2])):
            figures = (
                f"mean gap {statistics.mean(part):.2f}%, worst {max(part):.2f}%, {part.count(0)}/{len(part)} equal"
            )
            print(f"{path.name}, {name}: {figures}; longest {longest:.2f} s", flush=True)
