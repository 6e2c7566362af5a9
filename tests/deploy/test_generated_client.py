"""The generator has a virtual environment of its own, since it pins what the other tools use."""

import subprocess
import sys

from support.service import TOKEN

PROGRAM = """
import sys

from generated import AuthenticatedClient
from generated.api.default import put_layout, submit_request
from generated.models import Aisle, Layout, Pick, PickList, Point, Request

client = AuthenticatedClient(sys.argv[1], sys.argv[2])
layout = Layout(aisles=[Aisle("A", 0), Aisle("B", 3)], cross_aisles=[0, 30], depot=Point(aisle="A", y=0))
put_layout.sync("east", client=client, body=layout)
wave = Request("wave", "east", [PickList("cart", [Pick("1", "B", 4)])], include_path=True)
(route,) = submit_request.sync(client=client, body=wave, wait=60).routes
print(route.distance, route.sequence, len(route.path))
"""


def test_a_client_that_is_generated_from_the_document_routes_a_wave(site, tmp_path):
    def run(*command):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    url, python = f"http://127.0.0.1:{site.api().port}", tmp_path / "venv/bin/python"
    site.worker()
    run(sys.executable, "-m", "venv", "--without-pip", "venv")
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", "openapi-python-client==0.29.1")
    (tmp_path / "generator.yml").write_text("post_hooks: []")
    flags = ["--meta", "none", "--output-path", "generated", "--config", "generator.yml", "--fail-on-warning"]
    run(python, "-m", "openapi_python_client", "generate", "--url", f"{url}/openapi.json", *flags)
    assert run(python, "-c", PROGRAM, url, TOKEN) == "14.0 ['1'] 5\n"
