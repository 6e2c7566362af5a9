import re

import pytest

from support.service import PICKROUTE, Site, Worker

pytest.register_assert_rewrite("support.cases")


def pytest_addoption(parser):
    parser.addoption("--server", help="The Redis or Valkey binary for service tests; by default the embedded one.")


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
