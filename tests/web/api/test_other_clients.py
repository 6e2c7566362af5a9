"""Clients that know only the document or the manual."""

import re
import subprocess
import sys
from pathlib import Path

from support.service import TOKEN, environment, eventually, free_port, http

ROOT = Path(__file__).parents[3]
CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


def test_schemathesis_finds_no_500_and_no_answer_outside_the_document(site, tmp_path):
    api, _ = site.api(), site.worker()
    # With no long waits: a generated request may well ask for minutes of search.
    (tmp_path / "schemathesis.toml").write_text("[parameters]\nwait = 0.2\n")
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"http://127.0.0.1:{api.port}/openapi.json"]
    flags = ["--header", f"Authorization: Bearer {TOKEN}", "--checks", CHECKS, "--seed", "1", "--max-examples", "15"]
    flags += ["--phases", "examples,fuzzing", "--suppress-health-check", "all"]
    done = subprocess.run([*command, *flags], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert api.metric("pickroute_http_requests_total", route="/v1/requests") >= 15


def test_the_manuals_first_command_returns_a_route_from_serve(serve, tmp_path):
    port = free_port()
    serve(tmp_path / "pickroute-data", "--api-port", port, api_metrics_port=0)
    eventually(lambda: http(port, "/readyz")[0] == 200, seconds=120)
    command = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/http.md").read_text(), re.DOTALL)[0]
    variables = environment() | {"TOKEN": (tmp_path / "pickroute-data/token").read_text().strip(), "no_proxy": "*"}
    command = command.replace("8080", str(port)).replace("wait=30", "wait=300")
    done = subprocess.run(["sh", "-c", command], cwd=ROOT, env=variables, capture_output=True, text=True)
    assert '"sequence":["' in done.stdout, done.stderr
