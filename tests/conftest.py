import gc
import os
import re
import sys
from pathlib import Path

import pytest

from support.service import PICKROUTE, Site, Worker

pytest.register_assert_rewrite("support.cases")
pytest_plugins = ["support.commands"]

# The tests start Python hundreds of times, and without bytecode each start compiles the package's source again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
gc.set_threshold(100_000)  # As in the command, where collecting more often only costs time.

SLOW_FIXTURES = {"browser", "serve", "server", "site"}


def pytest_addoption(parser):
    parser.addoption("--server", help="The Redis or Valkey binary for service tests; by default the embedded one.")


def pytest_itemcollected(item):
    if SLOW_FIXTURES.intersection(item.fixturenames) and not item.get_closest_marker("quick"):
        item.add_marker("slow")


@pytest.fixture
def spawned(monkeypatch):
    """The workers that the test starts spawn their pool processes, as on macOS."""
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parent / "support" / "as_on_macos"), prepend=os.pathsep)


@pytest.fixture(params=["forked", "spawned"])
def forked_and_spawned(request):
    """The test runs twice, once with each way to start pool processes."""
    if request.param == "spawned":
        request.getfixturevalue("spawned")


@pytest.fixture
def site(request, tmp_path):
    with Site(tmp_path, request.config.getoption("--server")) as site:
        yield site


@pytest.fixture
def serve(tmp_path):
    started = []

    def start(folder, *flags, **settings):
        command = [*PICKROUTE, "serve", "--data", folder, "--concurrency", 1, *flags]
        started.append(Worker(command, tmp_path / f"log-{len(started)}", lease_seconds=1, **settings))
        return started[-1], re.search("PICKROUTE_REDIS_URL=(.*)", started[-1].ready().output())[1]

    yield start
    for each in started:
        each.popen.terminate()
        each.popen.wait(30)
