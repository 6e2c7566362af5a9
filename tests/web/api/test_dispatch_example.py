"""The example of a dispatch loop, against the real service."""

import subprocess
import sys
from pathlib import Path

from support.service import environment, eventually, free_port, http

EXAMPLE = Path(__file__).parents[3] / "examples/dispatch.py"


def test_the_dispatch_loop_picks_every_order_once_before_the_truck_and_stops_at_a_refusal(serve, tmp_path):
    port = free_port()
    serve(tmp_path / "data", "--api-port", port, api_metrics_port=0)
    eventually(lambda: http(port, "/readyz")[0] == 200)

    def run(token):
        # These flags leave it only the standard library.
        command = [sys.executable, "-I", "-S", EXAMPLE, f"http://127.0.0.1:{port}"]
        variables = environment() | {"TOKEN": token, "no_proxy": "*"}
        return subprocess.run(command, env=variables, capture_output=True, text=True, timeout=300)

    done = run((tmp_path / "data/token").read_text().strip())
    assert done.returncode == 0, done.stderr
    *carts, last = [line.split() for line in done.stdout.splitlines()]
    assert [cart[1] for cart in carts] == [f"cart-{number + 1}" for number in range(len(carts))]
    assert sorted(order for cart in carts for order in cart[3:]) == sorted(f"o{number}" for number in range(60))
    assert len(carts) <= 15, "orders gather: a cart holds six"
    assert last[-1] < "10:00"

    refused = run("a-mistyped-token")
    assert (refused.returncode, refused.stdout) == (1, "")
    assert "unauthorized" in refused.stderr
