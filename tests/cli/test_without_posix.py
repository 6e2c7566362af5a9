"""What needs no server works without the modules and the fork that Windows lacks."""

import subprocess
import sys
from pathlib import Path

import pytest

from support.service import PICKROUTE, environment

EXAMPLES = Path(__file__).parents[2] / "examples"
FLOOR = ["--layout", EXAMPLES / "floor.toml"]
CARTS = [*FLOOR, "--cart-orders", 6, "--work-limit", 2000]
WITHOUT_POSIX = """
import os, sys
sys.modules.update(dict.fromkeys(["fcntl", "termios", "resource", "uvloop"]))
del os.fork
"""

pytestmark = pytest.mark.slow  # Each starts Python anew.


@pytest.fixture
def run(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_POSIX)
    variables = environment()
    variables["PYTHONPATH"] = ":".join(filter(None, [str(tmp_path), variables.get("PYTHONPATH")]))
    return lambda *command: subprocess.run(
        list(map(str, command)), cwd=tmp_path, env=variables, capture_output=True, text=True
    )


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["solve", EXAMPLES / "two-days.csv", *CARTS, "--concurrency", 2, "--report", "a.html"], "less walking"),
        (
            [
                "replay",
                EXAMPLES / "arrivals.csv",
                *CARTS,
                *["--pickers", 2, "--speed", 1, "--skip-fewest", "--concurrency", 2],
            ],
            "Picking hours",
        ),
        (["slot", EXAMPLES / "history.csv", *CARTS, "--moves", 10], "moves"),
        (["columns", EXAMPLES / "orders.csv", *FLOOR], "Bin Code"),
        (["layout", "show", EXAMPLES / "floor.toml"], "aisles"),
    ],
    ids=["solve", "replay", "slot", "columns", "layout"],
)
def test_a_command_that_needs_no_server_works(run, arguments, expected):
    done = run(*PICKROUTE, *arguments)
    assert (done.returncode, expected in done.stdout) == (0, True), done.stderr


def test_the_client_and_the_page_can_be_imported(run):
    assert "fcntl" in run(sys.executable, "-Pc", "import fcntl").stderr
    assert run(sys.executable, "-Pc", "import pickroute.worker.client, pickroute.web.page.server").returncode == 0


@pytest.mark.parametrize("arguments", [["serve"], ["worker"], ["api"], ["run", EXAMPLES / "orders.csv", *FLOOR]])
def test_a_command_that_runs_a_server_says_that_it_cannot(run, arguments):
    done = run(*PICKROUTE, *arguments)
    assert (done.returncode, "needs Linux or macOS" in done.stderr) == (2, True)
