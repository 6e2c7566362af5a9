import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support.cases import request

FORM = {"aisles": "A..C", "aisle_spacing": 3, "bays": 6, "bay_width": 2, "pattern": "{aisle}-{bay}"}


@pytest.fixture
def show(command, tmp_path):
    def run(*flags, **changes):
        (tmp_path / "floor.json").write_text(json.dumps(FORM | changes))
        return command("layout", "show", "floor.json", *flags)

    return run


def test_the_form_that_init_writes_is_drawn_with_sample_codes(command, tmp_path):
    assert command("layout", "init").status == 0
    shown = command("layout", "show", "--out", "floor.svg").printed
    assert "12 aisles, 33 m wide and 27 m deep" in shown
    assert ["b", "01-40-1", "01", "24.9"] in [line.split() for line in shown.splitlines()]
    assert "12-40-1" in ElementTree.parse(tmp_path / "floor.svg").getroot().itertext()
    with pytest.raises(FileExistsError):
        command("layout", "init")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_form_saved_on_windows_is_the_same_form(command, tmp_path, encoding):
    text = "# Hallé\r\n" + "".join(f"{key} = {json.dumps(value)}\r\n" for key, value in FORM.items())
    (tmp_path / "floor.toml").write_bytes(text.encode(encoding))
    assert command("layout", "show", "floor.toml", "--json").result["cross_aisles"] == [0, 12]


@pytest.mark.parametrize(
    ("changes", "code", "aisle", "y"),
    [
        ({}, "B-02", "B", 3),
        ({"cross_aisle_width": 3}, "B-02", "B", 4.5),
        ({"facing_bays": True}, "B-04", "B", 3),
        ({"facing_bays": True, "bays": ["1..3", "11..14"]}, "B-12", "B", 5),
        ({"facing_bays": True, "bays": "AA..AF"}, "B-AD", "B", 3),
        ({"bays": "10..60 by 10"}, "B-30", "B", 5),
        ({"bays": "6..1"}, "B-6", "B", 1),
        ({"bays_backwards": "every_other"}, "B-01", "B", 11),
        ({"bays_backwards": "every_other"}, "C-01", "C", 1),
        ({"bays_backwards": ["c"]}, "C-01", "C", 11),
        ({"bays_continue": True, "pattern": "WH/Stock/Shelf {bay}"}, "WH/Stock/Shelf 8", "B", 3),
    ],
)
def test_each_way_of_numbering_bays_places_a_code(show, changes, code, aisle, y):
    assert show("--code", code, **changes).printed.split()[-2:] == [aisle, f"{y:g}"]


def test_aisles_may_run_backwards_with_gaps_and_uneven_steps(show):
    layout = show("--json", aisles=["12..11", 7], aisle_spacing=[3, 4.5], depot={"aisle": "07", "side": "back"}).result
    assert [(aisle["name"], aisle["x"]) for aisle in layout["aisles"]] == [("12", 0), ("11", 3), ("7", 7.5)]
    assert layout["depot"] == {"aisle": "7", "y": 12, "offset": 0}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bay_widht": 1}, "bay_widht"),
        ({"aisles": "A-M"}, '"A..M"'),
        ({"aisles": "1..999999999"}, "from 1 to 5,000"),
        ({"aisles": ["A..C", "B"]}, '"B" comes twice'),
        ({"aisle_spacing": [1]}, "need 2 spacings"),
        ({"depot": {"aisle": "Z"}}, "depot.aisle"),
    ],
)
def test_a_mistake_in_the_form_is_named(show, changes, words):
    done = show(**changes)
    assert (done.status, "floor.json" in done.notes, words in done.notes) == (2, True, True)


@pytest.mark.parametrize(
    ("table", "outcome"),
    [
        ("Location;Aisle;y\n007;b;2,5\n", "2.5"),
        ("Bin,Aisle,Bay\n007,B,2\n", "3"),
        ("Bin,Aisle,Bay\n", "bins.csv: there are no rows"),
        ("Bin,Aisle,Bay\n007,B,2\n007,B,3\n", 'bins.csv, row 3: location "007" is listed before'),
        ("Bin,Aisle,Bay\n007,Z,2\n", 'bins.csv, row 2: the layout has no aisle "Z"'),
    ],
)
def test_locations_can_come_from_a_table(show, tmp_path, table, outcome):
    (tmp_path / "bins.csv").write_text(table)
    done = show("--code", "007", locations="bins.csv", pattern=[])
    assert outcome in done.notes if done.status else done.printed.split()[-1] == outcome


@pytest.mark.parametrize("name", ["floor.json", "floor.toml"])
def test_an_empty_layout_file_is_called_empty(command, tmp_path, name):
    (tmp_path / name).write_text("\n")
    done = command("layout", "show", name)
    assert (done.status, f"{name}: the file is empty" in done.notes) == (2, True)


def test_a_short_form_serves_requests_and_tables_on_the_queue(site, tmp_path):
    (tmp_path / "floor.json").write_text(json.dumps(FORM))
    (tmp_path / "lines.csv").write_text("Order,Bin\nS1,B-02\nS1,B-03,shifted\n")
    site.pickroute("layout", "add", "east", tmp_path / "floor.json")
    site.worker()
    site.client.submit(json.dumps(request("wave", "east", [{"id": "l1", "location": "b-2"}])).encode())
    assert site.client.wait("wave", 30).distance == 12
    for layout in ("east", tmp_path / "floor.json") * 2:
        flags = ["--wait", "--json", "--report", tmp_path / "report.html"]
        result = json.loads(site.pickroute("submit", tmp_path / "lines.csv", "--layout", layout, *flags).stdout)
        assert (result["distance"], result["status"]) == (12, "partial")
    assert (list(site.client.layouts()), len(site.stream_ids())) == (["east"], 3)


def test_middle_cross_aisles_take_room_and_aisles_may_be_one_way(show):
    changes = {"cross_aisle_width": 4, "cross_aisles_after": [2], "one_way": "alternate", "depot": {"side": 1}}
    layout = show("--json", **changes).result
    assert (layout["cross_aisles"], layout["depot"]["y"]) == ([0, 8, 20], 8)
    assert [layout["codes"]["bays"][0]["y"][bay] for bay in ("02", "03")] == [5, 11]
    assert [aisle["one_way"] for aisle in layout["aisles"]] == ["to_back", "to_front", "to_back"]
    assert "^       v       ^" in show(**changes).printed


@pytest.mark.parametrize(
    ("shape", "code", "distance"),
    [
        ("fishbone", "01-1", 2 * (4 * 2**0.5 + 1)),
        ("fishbone", "03-2", 6),
        ("fishbone", "04-2", 2 * (4 * 2**0.5 + 3)),
        ("chevron", "02-2", 6),
    ],
)
def test_a_slanted_floor_has_its_aisles_where_they_should_be(solve_table, shape, code, distance):
    floor = {"shape": shape, "width": 16, "depth": 8, "aisle_spacing": 4, "bays": 9, "bay_width": 2}
    done = solve_table(f"Bin\n{code}\n", floor=floor | {"pattern": "{aisle}-{bay}"})
    assert done.routes["all"][0] == pytest.approx(distance)


def test_the_main_ways_of_a_slanted_floor_are_not_called_aisles(solve_table):
    floor = {"shape": "fishbone", "width": 16, "depth": 8, "aisle_spacing": 4, "bays": 9, "bay_width": 2}
    done = solve_table("Bin\n01-01\n99-01\n", floor=floor | {"pattern": "{aisle}-{bay}"})
    assert 'aisles "01" to "0' in done.rejected[3]


@pytest.mark.parametrize("name", ["floor", "two-blocks", "fishbone", "chevron", "l-shape"])
def test_each_example_floor_is_drawn_and_routed(command, tmp_path, name):
    examples = Path(__file__).parents[3] / "examples"
    assert "@" in command("layout", "show", examples / f"{name}.toml", "--out", "floor.svg").printed
    (tmp_path / "l.csv").write_text("Bin\nA-6\nE-3\nC-1\n")
    orders = {"fishbone": "slanted-orders.csv", "chevron": "slanted-orders.csv", "l-shape": tmp_path / "l.csv"}
    file = examples / orders.get(name, "orders.csv")
    done = command("solve", file, "--layout", examples / f"{name}.toml", "--report", "report.html")
    assert (done.status, "Our saving" in done.printed) == (0, True)
