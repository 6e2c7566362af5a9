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
SAMPLES = {"sh": ["curl", "sh"], "python": [sys.executable] * 2, "js": ["node"] * 2, "java": ["javac", "java"]}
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
        text, (needs, runtime) = (ROOT / "examples/dispatch.py").read_text(), SAMPLES["python"]
    else:
        samples = re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs/http.md").read_text(), re.DOTALL)
        text, (needs, runtime) = next(each for each in samples if "Gave up" in each), SAMPLES[language]
    if not shutil.which(needs):
        pytest.skip(f"{needs} is not installed")
    for old, new in PAUSES.items():
        text = text.replace(old, new)
    (folder / FILES[language]).write_text(re.sub(r"\b600\b", str(patience), text).replace("8080", str(port)))
    (folder / "examples").symlink_to(ROOT / "examples")
    command, variables = [runtime, FILES[language], f"http://127.0.0.1:{port}"], {"TOKEN": TOKEN, "no_proxy": "*"}
    return subprocess.run(
        command, cwd=folder, env=environment() | variables, capture_output=True, text=True, timeout=200
    )


@pytest.mark.parametrize("language", FILES)
def test_a_sample_sends_again_until_it_has_the_services_answer(site, tmp_path, language):
    api = site.api()

    def answer(_path, body):
        """A cancelled request has a result without a worker."""
        site.client.cancel(api.call("POST", "/v1/requests", body).body["id"])
        reply = api.call("POST", "/v1/requests", body)
        return reply.status, json.dumps(reply.body).encode()

    proxy = site.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Proxy))
    proxy.faults, proxy.answer = iter([502, "no answer", "no answer", 504, "cut off", 503, 429, 202]), answer
    threading.Thread(target=proxy.serve_forever, args=[0.02], daemon=True).start()
    site.callback(proxy.shutdown)
    done = run(language, tmp_path, proxy.server_port)
    assert "the request was cancelled" in (done.stderr if language == "dispatch" else done.stdout), done.stderr
    assert len(site.stream_ids()) == 1


@pytest.mark.parametrize("language", FILES)
def test_a_sample_gives_up_on_a_service_that_stays_away(tmp_path, language):
    done = run(language, tmp_path, free_port(), patience=1)
    assert (done.returncode, "Gave up" in done.stderr) == (1, True), done.stderr
