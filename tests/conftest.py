import pytest

from support.service import Site

pytest.register_assert_rewrite("support.cases")


def pytest_addoption(parser):
    parser.addoption("--server", help="The Redis or Valkey binary for service tests; by default the embedded one.")


@pytest.fixture
def site(request, tmp_path):
    with Site(tmp_path, request.config.getoption("--server")) as site:
        yield site
