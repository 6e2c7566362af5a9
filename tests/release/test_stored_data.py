"""A `serve` folder that a release wrote opens whole. record.py says what is in it."""

import shutil
from pathlib import Path

import msgspec
import pytest

from pickroute.schemas import RequestError
from pickroute.worker import Client
from support.cases import encoded, request

FOLDERS = sorted(Path(__file__).parent.glob("*/serve"))
ANSWERED = {"answered": 51, "answered-packed": 51, "answered-inline": 51, "poison-1": 0}
WAITING = {"waiting-old-layout": 51, "waiting-rush": 68, "waiting-carts": 34, "raw": 68, "raw-packed": 51}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.parent.name)
def test_a_released_folder_opens_whole_and_a_repeat_is_answered_once(serve, tmp_path, folder):
    shutil.copytree(folder, tmp_path / "data")
    _, url = serve(tmp_path / "data", retention_seconds=1e9, dead_letter_retention_seconds=1e9)
    with Client(url) as client:
        expected = ANSWERED | WAITING
        assert {result.id: result.distance for result in client.wait_many(expected, 120)} == expected
        assert (list(client.layouts()), client.layout("east").depot.offset) == (["east"], 10)

        repeats = [
            encoded("answered", "east"),
            encoded("answered-packed"),
            msgspec.msgpack.encode(request("raw-packed")),
        ]
        assert client.submit_many(repeats) == ["answered", "answered-packed", "raw-packed"]
        with pytest.raises(RequestError, match="other content"):
            client.submit(encoded("answered", picks=[]))
        assert sorted(result.id for result in client.results()) == sorted(expected)

        unacknowledged = [each.result.id for each in client.consume("wms", "reader", timeout=0)]
        assert unacknowledged[:3] == ["answered-packed", "answered-inline", "poison-1"]
        assert sorted(unacknowledged[3:]) == sorted(WAITING)

        assert [letter.id for letter in client.dead_letters()] == ["poison-1"]
        assert client.dead_letter("poison-1")[0] == encoded("poison-1", "east")
        assert client.wait(client.replay("poison-1"), 60).distance == 51
