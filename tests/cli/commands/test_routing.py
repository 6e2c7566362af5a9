import json
import re
import signal

import jsonschema
import msgspec
import pytest

from support import surface
from support.cases import TWO_AISLES, TWO_PICKS, block, picks_at, request
from support.service import PICKROUTE, Process, environment, eventually, is_running, json_lines, pickroute


def write_lines(path, *messages):
    path.write_text("".join((each if isinstance(each, str) else json.dumps(each)) + "\n" for each in messages))
    return path


def test_people_get_a_table_with_the_saving_against_the_shorter_of_bin_order_and_as_listed(command, tmp_path):
    picks = picks_at(("B", 2), ("A", 2), ("B", 3))
    done = command("solve", write_lines(tmp_path / "wave.json", request(picks=picks)))
    assert done.status == 0
    assert done.printed.splitlines()[2].split() == ["cart", "3", "19.0", "19.0", "0.0%"]
    assert re.search(r"walked as listed +29.0 +34.5%", done.printed)


@pytest.mark.slow
def test_solve_and_run_print_the_same_lines_and_go_on_past_bad_requests(tmp_path):
    layout = write_lines(tmp_path / "layout.json", TWO_AISLES)
    bare = {"id": "bare", "pick_lists": [{"id": "cart", "picks": TWO_PICKS}]}
    messages = ["{oops", request("a"), request("b", colour=1), request("a"), request("a", picks=[]), "", bare]
    file = write_lines(tmp_path / "waves.jsonl", *messages, request("named", "east"), request("c", {"depot": {}}))
    solved, ran = (pickroute(command, file, "--json", "--layout", layout) for command in ("solve", "run"))
    assert (solved.returncode, ran.returncode, solved.stdout) == (1, 1, ran.stdout)
    results = json_lines(solved.stdout)
    assert [(each["id"], each.get("error", {}).get("code")) for each in results] == [
        ("waves.jsonl, line 1", "unreadable"),
        ("a", None),
        ("b", "invalid_request"),
        ("a", "id_conflict"),
        ("bare", None),
        ("named", None),
        ("c", "invalid_layout"),
    ]
    assert "line 3" in results[2]["error"]["message"]


@pytest.mark.parametrize(
    "content",
    [
        json.dumps(request(), indent=2).replace("\n", "\r\n").encode("utf-8-sig"),
        json.dumps([request()]).encode("utf-16"),
        msgspec.msgpack.encode(request()),
    ],
    ids=["notepad", "powershell", "msgpack"],
)
def test_a_request_is_read_however_it_was_saved(command, tmp_path, content):
    (tmp_path / "wave.json").write_bytes(content)
    assert command("solve", "wave.json", "--json").result["distance"] == 51


@pytest.mark.slow
def test_a_damaged_document_gives_one_error_with_its_line():
    done = pickroute("solve", "-", "--json", input=json.dumps(request(), indent=2).replace('"wave",', '"wave"'))
    assert "(line 3)" in json.loads(done.stdout)["error"]["message"]


@pytest.mark.slow
def test_exit_codes_tell_rejected_lines_from_unusable_files(tmp_path):
    partial = write_lines(tmp_path / "wave.json", request("\x1b[31m[bold]", picks=[{"id": "l1", "location": "Z"}]))
    done = pickroute("solve", partial)
    assert (done.returncode, "\\x1b[31m[bold]" in done.stdout, "\x1b" in done.stdout) == (3, True, False)
    for unusable in (tmp_path / "missing.json", write_lines(tmp_path / "empty.json"), tmp_path):
        done = pickroute("solve", unusable)
        assert (done.returncode, str(unusable) in done.stderr) == (2, True)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.slow
def test_run_leaves_no_process_behind(tmp_path, stop):
    file = write_lines(tmp_path / "waves.jsonl", *(request(str(i)) for i in range(20_000)))
    run = Process([*PICKROUTE, "run", file, "--json", "--concurrency", 2], tmp_path / "out", environment())
    try:
        eventually(lambda: '"status"' in run.output(), seconds=120)
        children = run.children()
        assert len(children) == 4
        run.popen.send_signal(stop)
        assert run.popen.wait(20) == (-9 if stop == signal.SIGKILL else 130)
        eventually(lambda: not any(map(is_running, children)), seconds=15 if stop == signal.SIGKILL else 0)
        assert "Traceback" not in run.output()
    finally:
        run.kill()


def test_the_shell_client_registers_submits_and_reads(site, tmp_path):
    assert site.pickroute("layout", "add", "east", write_lines(tmp_path / "east.json", TWO_AISLES)).returncode == 0
    assert json.loads(site.pickroute("layout", "get", "east").stdout) == TWO_AISLES
    file = write_lines(tmp_path / "waves.jsonl", request("a", "east"), request("b", "west"))
    sent = site.pickroute("submit", file, "--json")
    assert (sent.returncode, [each["status"] for each in json_lines(sent.stdout)]) == (1, ["accepted", "error"])
    assert "No worker is running" in sent.stderr
    assert json.loads(site.pickroute("status", "--json").stdout)["backlog"] == 1
    assert site.pickroute("results", "a", "--timeout", 0).returncode == 4

    site.worker()
    assert site.pickroute("results", "a").stdout == "a: ok, 1 route, distance 51.0\n"
    assert "Total distance 51.0" in site.pickroute("submit", file, "--wait").stdout
    assert [len(site.pickroute("results", "--group", "wms").stdout.splitlines()) for _ in range(2)] == [1, 0]


def test_an_unreachable_redis_is_one_clear_line(site):
    site.server.kill()
    done = site.pickroute("status", redis_url=site.url.replace("//", "//:secret@"))
    assert (done.returncode, len(done.stderr.splitlines()), "secret" in done.stderr) == (4, 1, False)


def test_what_trying_again_cannot_mend_exits_with_2(site, tmp_path):
    locked = site.another_server("--requirepass", "secret")
    for done, words in [
        (site.pickroute("status", redis_url=locked.url), "PICKROUTE_REDIS_PASSWORD"),
        (site.pickroute("results", "\udcff"), "is not UTF-8"),
        (site.pickroute("submit", write_lines(tmp_path / "wave.json", request()), "--id", "x"), "--id is for tables"),
        (site.pickroute("serve", "--data", tmp_path), "holds other files"),
    ]:
        assert (done.returncode, words in done.stderr) == (2, True), done.stderr


def test_the_printed_schema_accepts_a_request_and_refuses_an_unknown_field(command):
    schema = json.loads(command("schema").printed)
    jsonschema.validate(request(), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(request(colour="red"), schema)


def test_an_old_result_is_not_compared_on_a_layout_that_has_changed_since(site, tmp_path):
    site.worker()
    file = write_lines(tmp_path / "wave.json", request("a", "east"))
    for layout in (TWO_AISLES, TWO_AISLES | {"aisles": TWO_AISLES["aisles"][:1], "locations": {}}):
        site.client.register_layout("east", json.dumps(layout).encode())
        done = site.pickroute("submit", file, "--report", tmp_path / "report.html")
        assert (done.returncode, "as listed" in done.stdout) == (0, layout is TWO_AISLES)


def test_flags_lift_none_of_a_requests_own_limits_and_closures(command, tmp_path):
    orders = [
        {"id": f"o{i}", "weight": 40, "picks": picks_at((aisle, 5))} for i, aisle in enumerate(["A1", "A1", "A2", "A3"])
    ]
    wave = {"id": "wave", "layout": block([0, 3, 6], [0, 10]), "orders": orders, "cart": {"orders": 1, "weight": 50}}
    file = write_lines(tmp_path / "wave.json", wave | {"closed": [{"aisle": "A3"}]})
    result = command("solve", file, "--json", "--cart-orders", 3, "--closed", "A2").result
    assert [route["orders"] for route in result["routes"]] == [["o0"], ["o1"]]
    assert [line["order"] for line in result["rejected"]] == ["o2", "o3"]


def test_a_closed_aisle_may_be_spelt_as_in_a_location_code(solve_table):
    assert list(solve_table("Bin\nA1-01\nA2-01\n", "--closed", "a02").rejected) == [3]
    done = solve_table("Bin\nA1-01\n", "--closed", "Z")
    assert (done.status, '--closed: aisle "Z" is not in the layout' in done.notes) == (2, True)


@pytest.mark.parametrize("message", ["request", "layout", "result"])
def test_every_field_of_a_printed_schema_has_a_description(command, message):
    structs = json.loads(command("schema", message).printed)["$defs"]
    fields = {f"{name}.{field}": each for name in structs for field, each in structs[name]["properties"].items()}
    assert fields and [name for name, each in fields.items() if not each.get("description")] == []


@pytest.mark.parametrize("path", surface.commands())
def test_help_speaks_of_no_python_type_and_no_bound(command, path):
    text = command(*path.split()[1:], "--help-all" if surface.commands()[path]["arguments"] else "--help").printed
    assert "Usage:" in text and re.findall(r"<.*|\bNone\b|\[x>", text) == []


@pytest.mark.parametrize("name", ["solve", "run", "submit"])
def test_help_shows_the_common_flags_and_leads_to_the_rest(command, name):
    short, whole = (re.findall(r"(?m)^  (--[\w-]+)", command(name, flag).printed) for flag in ("--help", "--help-all"))
    assert short[0] == "--layout" and "--help-all" in short and len(short) < 25
    assert {*short, "--seed", "--encoding"} - set(whole) == {"--help-all"}


def test_a_mistyped_flag_gets_the_likely_one():
    assert "--cart-orders" in pickroute("solve", "orders.csv", "--cart-order", 8).stderr


@pytest.mark.slow
def test_several_processes_give_the_same_lines_in_the_same_order_as_one(tmp_path):
    waves = [
        request(f"w{n}", block([0, 3], [0, 9, 19, 30]), picks_at(*((f"A{1 + i % 2}", i * n % 30) for i in range(300))))
        for n in range(9)
    ]
    file = write_lines(tmp_path / "waves.jsonl", *waves[:4], "{oops", *waves[4:])
    alone, together = (pickroute("solve", file, "--json", "--concurrency", n) for n in (1, 3))
    assert (together.returncode, together.stdout) == (1, alone.stdout)
    assert len(json_lines(together.stdout)) == 10
