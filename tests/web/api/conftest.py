import sys

import pytest

from support.service import TOKEN, Api, Process, environment, free_port


class AlteredApi(Api):
    """The service, after a line of Python has changed its limits."""

    def __init__(self, log, change, **settings):
        self.port, self.metrics_port = free_port(), free_port()
        code = f"from pickroute.web.api import patience, server; {change}; server.run_api('127.0.0.1', {self.port})"
        variables = environment(api_tokens=TOKEN, api_metrics_port=self.metrics_port, **settings)
        Process.__init__(self, [sys.executable, "-Pc", code], log, variables)


@pytest.fixture
def api_with(site):
    return lambda change: site.own(AlteredApi(site._path("api"), change, redis_url=site.url)).ready()
