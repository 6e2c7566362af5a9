"""What import-linter cannot see: nothing below the command line acts as one, and each name has one meaning."""

import ast
import re
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BELOW_THE_COMMANDS = ("web", "reports", "jobs", "files")
FLAG = re.compile(r"(?<![\w-])--[a-z]+(-[a-z]+)*\b")


def modules(*folders):
    return sorted(path for folder in folders for path in (ROOT / folder).rglob("*.py"))


def nodes(*folders):
    return [(path, node) for path in modules(*folders) for node in ast.walk(ast.parse(path.read_bytes()))]


@pytest.fixture(scope="module")
def below():
    return nodes(*BELOW_THE_COMMANDS)


def test_nothing_below_the_command_line_prints_or_exits(below):
    calls = [(path.name, ast.unparse(node.func)) for path, node in below if isinstance(node, ast.Call)]
    assert [each for each in calls if each[1] in ("print", "sys.exit", "exit", "os._exit")] == []


def test_nothing_below_the_command_line_spells_a_flag(below):
    texts = [(path, node.value) for path, node in below if isinstance(node, ast.Constant) and type(node.value) is str]
    # One is a name that requests' ids rest on. The other shows the user the command that does what the page did.
    assert {path.name for path, text in texts if FLAG.search(text)} == {"request_files.py", "workspace.py"}


@pytest.mark.slow
def test_each_class_has_a_name_of_its_own(below):
    everywhere = below + nodes("cli", "worker", "solver", "schemas")
    names = Counter(node.name for _, node in everywhere if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_no_folder_has_more_than_twenty_modules():
    folders = Counter(path.parent for path in modules(*BELOW_THE_COMMANDS, "cli", "worker", "solver", "schemas"))
    assert max(folders.values()) <= 20, folders.most_common(1)
