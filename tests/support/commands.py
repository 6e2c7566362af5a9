"""Fixtures that run the command, and a browser for what it writes."""

import functools
import json
import os
import shutil
from dataclasses import dataclass

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from pickroute.cli.app import app
from pickroute.cli.terminal import as_flag
from pickroute.files.notes import InputError

FLOOR = """
aisles = "A1..A12"
aisle_spacing = 3
bays = 10
bay_width = 1
cross_aisle_width = 1
pattern = "{aisle}-{bay}"
"""

# Typer's runner builds all the commands at each call, which takes longer than most runs.
_built_once = functools.cache(get_command)


@dataclass
class Outcome:
    status: int
    printed: str
    notes: str

    @property
    def result(self):
        (line,) = self.printed.splitlines()
        return json.loads(line)

    @property
    def routes(self):
        return {route["id"]: (route["distance"], list(map(int, route["sequence"]))) for route in self.result["routes"]}

    @property
    def rejected(self):
        return {int(line["id"]): line["message"] for line in self.result["rejected"]}


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if path is None and not os.environ.get("CI"):
        pytest.skip("no Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the command in this process, which is much quicker where there are many cases."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("typer.testing._get_command", _built_once)

    def run(*arguments):
        done = CliRunner().invoke(app, list(map(str, arguments)))
        if isinstance(done.exception, InputError):
            noted = done.exception.note
            return Outcome(2, done.stdout, done.stderr + "\n".join([noted.worded(as_flag), *noted.details]))
        if not isinstance(done.exception, SystemExit | None):
            raise done.exception
        return Outcome(done.exit_code, done.stdout, done.stderr)

    return run


@pytest.fixture
def solve_table(command, tmp_path):
    """On FLOOR, bay n of aisle Ak lies at x = 3(k - 1) and y = n, and the back cross-aisle at 11."""

    def solve(content, *flags, floor=FLOOR, name="lines.csv"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        (tmp_path / "floor.toml").write_text(floor if isinstance(floor, str) else json.dumps(floor))
        return command("solve", name, "--layout", "floor.toml", "--json", *flags)

    return solve
