"""Measurements for docs/performance.md. Run one with `python -m benchmarks.NAME`, or most with `make bench`."""

import sys
from pathlib import Path

# The tests' helpers start the servers and workers here too.
sys.path.append(str(Path(__file__).parents[1] / "tests"))
