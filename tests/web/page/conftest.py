import re
import signal

import pytest

from support.service import PICKROUTE, Process, environment, eventually


@pytest.fixture
def server(tmp_path):
    """`pickroute ui`, with its `address`, and its temporary files under `scratch`."""
    (scratch := tmp_path / "scratch").mkdir()
    process = Process([*PICKROUTE, "ui", "--print-only"], tmp_path / "ui.log", environment() | {"TMPDIR": str(scratch)})
    try:
        eventually(lambda: "Ctrl-C" in process.output() or not process.running, seconds=60)
        process.address, process.scratch = re.search(r"http\S+", process.output())[0], scratch
        yield process
        process.popen.send_signal(signal.SIGTERM)
        process.popen.wait(30)
        assert ("Traceback" in process.output(), list(scratch.iterdir())) == (False, []), process.output()
    finally:
        process.kill()
