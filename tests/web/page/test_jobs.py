"""The page's jobs and files, through its server alone."""

import json
from urllib.parse import quote

import psutil
import pytest

from support.page import FLOOR, call
from support.service import eventually, is_running


def job(server, method="GET", **choices):
    status, body = call(server.address, method, "job", json.dumps(choices) if choices else None)
    return json.loads(body) | {"status": status}


def test_a_layout_finds_its_table_whatever_the_table_is_called(server):
    for dropped, named in (
        ("hall.2.csv", "hall.2.csv"),
        ("-Bins, hall 1+2 & " + "x" * 60 + ".CSV", "-Bins, hall 1+2 & " + "x" * 60 + ".CSV"),
        ("entrepo\u0302t.csv", "tables\\Entrep\u00f4t.csv"),
    ):
        call(server.address, "PUT", f"floor/locations?name={quote(dropped)}", b"location,aisle,bay\nX,A,1\n")
        status, text = call(server.address, "PUT", "floor/file?name=f.toml", FLOOR + f"locations = '{named}'".encode())
        assert status == 200, text


def test_a_table_that_gives_no_floor_is_not_kept(server, tmp_path):
    assert call(server.address, "PUT", "floor/file?name=colours.csv", b"Colour\nred\n")[0] == 400
    assert not list(tmp_path.rglob("colours.csv"))


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"pickers": 1}, 'the field "Pickers, with no crew table" needs the field "Walk each second"'),
        ({"pickers": 0.5}, 'the field "Pickers, with no crew table": a whole number is needed'),
    ],
)
def test_a_remedy_names_the_pages_own_fields_and_no_flag(server, values, said):
    call(server.address, "PUT", "floor/file?name=f.toml", FLOOR + b'pattern = "{aisle}-{bay}"')
    call(server.address, "PUT", "tables/export?name=lines.csv", b"Order,Bin\n1,A-1\n")
    refusal = job(server, "POST", job="plan", values=values).get("detail") or eventually(lambda: job(server)["error"])
    assert (said in refusal.replace("The field", "the field"), "--" in refusal) == (True, False)


def test_cancelling_a_replay_of_several_days_leaves_no_process(server):
    rows = [f"{n},{'AB'[n % 2]}-{1 + n % 5},2027-01-{11 + n % 3} {8 + n % 7:02}:{n % 60:02}" for n in range(3000)]
    call(server.address, "PUT", "floor/file?name=f.toml", FLOOR + b'pattern = "{aisle}-{bay}"')
    call(server.address, "PUT", "tables/export?name=lines.csv", "\n".join(["Order,Bin,Created at", *rows]))
    values = {"cart_orders": 6, "speed": 1, "seconds_per_line": 10, "pickers": 2, "due": "17:00"}
    assert job(server, "POST", job="replay", values=values)["state"] == "running"
    processes = min(len(psutil.Process().cpu_affinity()), 3)
    at_work = eventually(lambda: len(found := server.children()) > processes - (processes == 1) and found, seconds=120)
    assert job(server, "DELETE")["state"] == "cancelled"
    eventually(lambda: not any(map(is_running, at_work)))
