"""The documented examples run as printed."""

import json
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from support.cases import solved
from support.service import environment, pickroute

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


@pytest.mark.parametrize("page", ["messages.md", "batching.md", "slotting.md"])
def test_the_documented_request_gives_the_documented_result(page):
    request, *_, result = map(json.loads, blocks(page, "json"))
    assert solved(request) == result


@pytest.mark.parametrize("page", ["ranks-and-stock.md", "planning.md"])
@pytest.mark.slow
def test_each_example_gives_its_result_and_the_command_runs(page, tmp_path):
    messages = list(map(json.loads, blocks(page, "json")))
    assert list(map(solved, messages[::2])) == messages[1::2]
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    commands = [each.replace("\\", "").split()[1:] for each in blocks(page, "sh") if each.startswith("pickroute")]
    assert {pickroute(*command, "--time-limit", 0.3, cwd=tmp_path).returncode for command in commands} == {0}


@pytest.mark.slow
def test_the_tutorial_runs_and_gives_its_saving(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    commands = "".join(blocks("tutorial.md", "sh")).replace("\\\n", "").splitlines()
    commands = [each.replace("--skip-fewest", "--skip-fewest --work-limit 10000") for each in commands]  # To be quick.
    runs = [pickroute(*shlex.split(command)[1:], cwd=tmp_path) for command in commands]
    assert [run.stderr for run in runs if run.returncode] == []
    assert {"floor.svg", "saving.html", "carts.xlsx", "replay.html"} <= {each.name for each in tmp_path.iterdir()}
    (text,), printed = blocks("tutorial.md", "text"), "".join(run.stdout for run in runs)
    for line in text.splitlines():
        words, figures = re.split(r"\d[\d,]*\.\d+", line), re.findall(r"\d[\d,]*\.\d+", line)
        found = re.search(r"([\d,.]+)".join(map(re.escape, words)), printed)
        assert found, line
        ours, theirs = ([float(each.replace(",", "")) for each in part] for part in (found.groups(), figures))
        assert ours == pytest.approx(theirs, rel=0.1)


def test_the_floor_in_the_tutorial_is_the_example():
    (floor,) = blocks("tutorial.md", "toml")
    assert tomllib.loads(floor) == tomllib.loads((ROOT / "examples" / "floor.toml").read_text())


def test_the_documented_crew_is_the_example():
    assert blocks("planning.md", "csv") == [(ROOT / "examples" / "crew.csv").read_text()]


def test_the_library_page_runs(site):
    site.worker()
    command = [sys.executable, "-Pc", "".join(blocks("library.md", "python"))]
    done = subprocess.run(command, cwd=ROOT, env=environment(redis_url=site.url), capture_output=True, text=True)
    _, here, _, through_queue, consumed = done.stdout.splitlines()
    assert (float(here) > 0, through_queue, consumed) == (True, here, "wave-17")


@pytest.mark.slow
def test_the_library_page_goes_from_files_to_a_report(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    quick = "".join(blocks("library.md", "py")).replace("cart_orders=", "work_limit=3000, cart_orders=")
    quick = quick.replace("3000, cart_orders=6, moves", "300_000, cart_orders=6, moves")
    printed = subprocess.check_output([sys.executable, "-Pc", quick], cwd=tmp_path, env=environment(), text=True)
    assert re.match(r"\d+% less walking, worth [\d,]+ a year\n\d+ late; it takes \d pickers\n", printed)
    assert {path.name for path in tmp_path.glob("*.*")} == {"saving.html", "moves.xlsx", "carts.xlsx"}


def test_every_link_between_pages_leads_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


@pytest.mark.slow
def test_the_documented_saving_is_what_the_command_prints():
    (command,), (text,) = blocks("saving.md", "sh"), blocks("saving.md", "text")
    printed = pickroute(*command.split()[1:-2], cwd=ROOT).stdout
    figure = re.compile(r"\d[\d,]*\.\d")
    found = printed[printed.index("Total distance") :].partition("\n\n")[0]
    assert figure.sub("", found).split() == figure.sub("", text).split()
    ours, theirs = ([float(each.replace(",", "")) for each in figure.findall(part)] for part in (found, text))
    assert ours == pytest.approx(theirs, rel=0.05)  # The search follows the clock.
