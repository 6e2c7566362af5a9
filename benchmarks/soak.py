"""Does memory stay flat? Requests on ever-new layouts flow for a while, with a short retention and a small cache."""

import argparse
import tempfile
import time
from pathlib import Path

import psutil

from support.cases import TWO_AISLES, encoded
from support.service import PICKROUTE, Site

ROUNDS = 6

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=120)
    seconds, sent = parser.parse_args().seconds, 0
    with tempfile.TemporaryDirectory() as folder, Site(Path(folder)) as site:
        worker = site.worker([*PICKROUTE, "worker"], retention_seconds=3, layout_cache_mb=4, log_level="warning")
        processes = [psutil.Process(worker.popen.pid), *worker.children()]
        print("requests  Redis MB  parent MB  pool process MB")
        for _ in range(ROUNDS):
            until = time.monotonic() + seconds / ROUNDS
            while time.monotonic() < until:
                layout = TWO_AISLES | {"cross_aisles": [0, 30 + sent]}
                site.client.submit_many(encoded(str(sent + i), layout) for i in range(100))
                sent += 100
                for _, delivery in zip(range(100), site.client.consume("soak"), strict=False):
                    delivery.ack()
            sizes = [site.redis.info("memory")["used_memory"], *(each.memory_info().rss for each in processes)]
            print(f"{sent:8,}", *(f"{size / 2**20:9.1f}" for size in sizes), flush=True)
