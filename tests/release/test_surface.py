"""What a program written against a release may rely on. The surface may grow, but not shrink or shift."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from support import surface
from support.service import http

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/names.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def pinned(release, part):
    return json.loads((release / f"{part}.json").read_text())


@each_release
@pytest.mark.parametrize("part", ["names", "commands", "messages"])
def test_all_that_was_released_is_still_there(release, part):
    assert list(surface.breaks(pinned(release, part), getattr(surface, part)())) == []


def test_every_released_metric_is_still_served(serve, tmp_path):
    today = surface.metrics(http(serve(tmp_path / "data")[0].port, "/metrics")[1])
    for release in RELEASES:
        assert list(surface.breaks(pinned(release, "metrics"), today)) == [], release.name


def test_the_command_runs_as_a_module():
    done = subprocess.run([sys.executable, "-Pm", "pickroute.cli", "--version"], capture_output=True, text=True)
    assert done.stdout.startswith("pickroute ")


@pytest.mark.parametrize(
    ("today", "is_a_break"),
    [
        ({"f": ["a = required", "b = 1", "c = 2"], "--x": "value", "--y": "switch"}, False),
        ({"f": ["a = required", "c = 2", "b = 1"], "--x": "value"}, True),
        ({"f": ["a = required", "b = 2"], "--x": "value"}, True),
        ({"f": ["a = required", "b = 1", "c = required"], "--x": "value"}, True),
        ({"f": ["a = required", "b = 1"]}, True),
        ({"f": ["a = required", "b = 1"], "--x": "switch"}, True),
        ({"f": ["a = required", "b = 1"], "--x": "value", "field": {"is": "required"}}, True),
    ],
)
def test_the_comparison_tells_growth_from_a_break(today, is_a_break):
    assert any(surface.breaks({"f": ["a = required", "b = 1"], "--x": "value"}, today)) == is_a_break
