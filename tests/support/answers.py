"""What the installed `pickroute` prints for a folder's commands, as plain data that two releases can be compared by."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

# One process runs them all, since starting it takes longer than any command.
_PROGRAM = """
import contextlib, io, json, shlex, sys
from pickroute.cli import main

for command in sys.argv[1:]:
    sys.argv = shlex.split(command)
    with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO(), "utf-8")) as printed:
        try:
            main()
        except SystemExit as end:
            status = end.code
    printed.seek(0)
    print(json.dumps([status, printed.read()]))
"""


def for_commands_in(folder: Path) -> dict[str, dict[str, Any]]:
    """Run each line of commands.txt in the folder, and return its exit code and its results' ids and distances."""
    commands = [line for line in (folder / "commands.txt").read_text().splitlines() if line.startswith("pickroute ")]
    done = subprocess.run([sys.executable, "-Pc", _PROGRAM, *commands], cwd=folder, stdout=subprocess.PIPE, check=True)
    outcomes = map(json.loads, done.stdout.splitlines())
    return {command: _answer(*outcome) for command, outcome in zip(commands, outcomes, strict=True)}


def _answer(status: int, printed: str) -> dict[str, Any]:
    objects = [json.loads(line) for line in printed.splitlines() if line.startswith("{")]
    results = [each for each in objects if "routes" in each and "id" in each]
    return {
        "exit code": status,
        "ids": [result["id"] for result in results],
        "distances": [result["distance"] for result in results],
    }
