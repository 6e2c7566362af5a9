"""Tables, layouts and settings files that a release read give what they gave then.

That includes the requests' ids: the service answers each id once, so a file that is sent again must keep its own.
"""

import json
import shutil
from pathlib import Path

import pytest

from support import answers

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.json"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_released_command_gives_the_same_ids_and_distances(release, tmp_path):
    today = answers.for_commands_in(shutil.copytree(release / "files", tmp_path / "files"))
    recorded = json.loads((release / "answers.json").read_text())
    assert today == {
        command: answer | {"distances": pytest.approx(answer["distances"])} for command, answer in recorded.items()
    }
