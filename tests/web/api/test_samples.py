"""The manual's samples and the dispatch loop, behind a proxy that fails in every way before it works."""

import json
import re
import shutil
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from support.service import TOKEN, environment, free_port

ROOT = Path(__file__).parents[3]
RUNTIMES = {"sh": "sh", "python": sys.executable, "js": "node", "java": "java", "dispatch": sys.executable}
NEEDS = RUNTIMES | {"sh": "curl", "java": "javac"}
INSTALLED = [language for language, program in NEEDS.items() if shutil.which(program)]
FILES = {"sh": "sample.sh", "python": "sample.py", "js": "sample.mjs", "java": "Sample.java", "dispatch": "loop.py"}
# The samples' pauses of a second, made short.
PAUSES = {"sleep 1": "sleep 0.02", "sleep(1)": "sleep(0.02)", "resume, 1000": "resume, 20", "sleep(1000)": "sleep(20)"}


class Proxy(BaseHTTPRequestHandler):
    def do_POST(self):
        body, fault = self.rfile.read(int(self.headers["Content-Length"])), next(self.server.faults, None)
        if fault == "no answer":
            return
        if isinstance(fault, int):
            status, content = fault, b"<html>Try again</html>"
        elif fault == "cut off":
            status, content = 200, b'{"id": "half'
        else:
            status, content = self.server.answer(self.path, body)
        self.send_response(status)
        self.send_header("Content-Length", str(len(content) + (fault == "cut off")))
        self.end_headers()
        self.wfile.write(content)


def run(language, folder, port, patience=600):
    if language == "dispatch":
        text = (ROOT / "examples/dispatch.py").read_text()
    else:
        samples = re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs/http.md").read_text(), re.DOTALL)
        text = next(each for each in samples if "Gave up" in each)
    folder.mkdir()
    for old, new in PAUSES.items():
        text = text.replace(old, new)
    (folder / FILES[language]).write_text(re.sub(r"\b600\b", str(patience), text).replace("8080", str(port)))
    (folder / "examples").symlink_to(ROOT / "examples")
    command, variables = (
        [RUNTIMES[language], FILES[language], f"http://127.0.0.1:{port}"],
        {"TOKEN": TOKEN, "no_proxy": "*"},
    )
    return subprocess.run(
        command, cwd=folder, env=environment() | variables, capture_output=True, text=True, timeout=200
    )


def test_each_sample_sends_again_until_it_has_the_services_answer(site, tmp_path):
    api = site.api()

    def answer(_path, body):
        """A cancelled request has a result without a worker."""
        site.client.cancel(api.call("POST", "/v1/requests", body).body["id"])
        reply = api.call("POST", "/v1/requests", body)
        return reply.status, json.dumps(reply.body).encode()

    proxy = site.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Proxy))
    proxy.answer = answer
    threading.Thread(target=proxy.serve_forever, args=[0.02], daemon=True).start()
    site.callback(proxy.shutdown)
    for language in INSTALLED:
        proxy.faults = iter([502, "no answer", "no answer", 504, "cut off", 503, 429, 202])
        done = run(language, tmp_path / language, proxy.server_port)
        said = done.stderr if language == "dispatch" else done.stdout
        assert "the request was cancelled" in said, (language, done.stderr)


@pytest.mark.parametrize("language", INSTALLED)
def test_a_sample_gives_up_on_a_service_that_stays_away(tmp_path, language):
    done = run(language, tmp_path / language, free_port(), patience=1)
    assert (done.returncode, "Gave up" in done.stderr) == (1, True), done.stderr
