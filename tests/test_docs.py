"""The documented examples run as printed."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from support.cases import solved
from support.service import environment

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


@pytest.mark.parametrize("page", ["messages.md", "batching.md"])
def test_the_documented_request_gives_the_documented_result(page):
    request, *_, result = map(json.loads, blocks(page, "json"))
    assert solved(request) == result


def test_the_library_page_runs(site):
    site.worker()
    command = [sys.executable, "-Pc", "".join(blocks("library.md", "python"))]
    done = subprocess.run(command, cwd=ROOT, env=environment(redis_url=site.url), capture_output=True, text=True)
    _, here, through_queue, consumed = done.stdout.splitlines()
    assert (float(here) > 0, through_queue, consumed) == (True, here, "wave-17")


def test_every_link_between_pages_leads_somewhere():
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
