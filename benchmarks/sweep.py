"""Hold many tiny requests with mixed features to the oracle: no crash, no invalid plan and no false "optimal"."""

import argparse
import sys
import time

from support.sweep import check_lists, check_planning

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=20_000, help="half are lists to route, and half are to plan")
    parser.add_argument("--first-seed", type=int, default=10_000, help="the tests use those below the default")
    options = parser.parse_args()
    began, faults, proven = time.monotonic(), 0, 0
    for seed in range(options.first_seed, options.first_seed + options.requests // 2):
        for check in (check_lists, check_planning):
            try:
                proven += bool(check(seed))
            except Exception as fault:
                faults += 1
                print(f"{check.__name__}({seed}): {type(fault).__name__}: {str(fault)[:300]}", flush=True)
    seconds = time.monotonic() - began
    print(f"{options.requests:,} requests in {seconds:.0f} s: {faults} faults; {proven:,} had a proof to check")
    sys.exit(bool(faults))
