"""How long the command takes to start, with the kernels on disk and without.

An argument names the `pickroute` of an earlier release, to compare its compiling.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from support.service import PICKROUTE

from .helpers.harness import report, side_by_side, timed

EXAMPLES = Path(__file__).parents[1] / "examples"
BARE = """
import numba

@numba.njit(cache=True)
def twice(x):
    return 2 * x

twice(1)
"""


def run(*command: Any, **variables: str) -> None:
    subprocess.run(command, check=True, capture_output=True, env=os.environ | variables)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "bare.py")
        script.write_text(BARE)
        solve = *PICKROUTE, "solve", EXAMPLES / "wave.json"
        table = *PICKROUTE, "solve", EXAMPLES / "orders.csv", "--layout", EXAMPLES / "floor.toml"
        commands = (sys.executable, script), solve, table, (*PICKROUTE, "--help")
        bare, *ours, asking = side_by_side(range(12), *[lambda _, each=each: run(*each) for each in commands])
        for name, seconds in zip(("wave.json", "orders.csv"), ours, strict=True):
            detail = f"{seconds:.2f} / {bare:.2f} s"
            report(f"Warm solve of {name} / bare Numba with one kernel", seconds / bare, detail, at_most=1.5)
        report("Seconds for --help", asking, "")
        report("Seconds for the first solve", timed(lambda: run(*solve, NUMBA_CACHE_DIR=f"{folder}/one")), "")
        everything = timed(lambda: run(*PICKROUTE, "compile", NUMBA_CACHE_DIR=f"{folder}/all"))
        report("Seconds to compile every engine", everything, "")
        if len(sys.argv) > 1:
            earlier = timed(lambda: run(sys.argv[1], "compile", NUMBA_CACHE_DIR=f"{folder}/earlier"))
            report("The same / an earlier release", everything / earlier, f"{earlier:.0f} s", at_most=1)
