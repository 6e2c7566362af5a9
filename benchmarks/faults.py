"""Kill workers, and kill, fill and fail over Redis, under load. Count what is lost, repeated or wrong."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

from support.fault_run import fault_run
from support.service import Site

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--server", help="a Redis or Valkey binary; by default the embedded one")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--requests", type=int, default=50_000)
    options = parser.parse_args()
    began = time.monotonic()
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder), options.server) as site:
        # The ids fit, but not all the results.
        faults = {"worker_kills": 30, "redis_kills": 10, "sigterms": 10, "failovers": 6}
        report = fault_run(site, options.seed, options.requests, **faults, maxmemory=2**25 + 300 * options.requests)
    print(f"{report.accepted:,} requests in {time.monotonic() - began:.0f} s, under {dict(report.faults)}")
    print(f"{report.lost} lost, {report.answered_twice} answered twice, {report.wrong} wrong")
    print(f"{report.hung_up:,} callers by HTTP hung up and asked again")
    print(f"{report.cancelled:,} cancelled, {report.dropped_early:,} delivered results dropped early")
    print(f"{report.unplanned_exits} unplanned exits; the slowest stop took {report.slowest_stop:.1f} s")
    sys.exit(bool(report.lost or report.answered_twice or report.wrong))
