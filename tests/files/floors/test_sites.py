"""What real sites have: rack rows, walls, zones, another end. On FLOOR, see `solve_table`."""

import json
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support.tables import workbook

EXAMPLES = Path(__file__).parents[3] / "examples"
FORM = {
    "aisles": "A..D",
    "aisle_spacing": 3,
    "bays": 10,
    "bay_width": 1,
    "cross_aisle_width": 1,
    "pattern": "{aisle}-{bay}",
}
SITE = {key: value for key, value in FORM.items() if key != "aisles"} | {
    "pattern": "{zone}-{aisle}-{bay}",
    "depot": {"zone": "H", "aisle": "A"},
    "zones": {"H": {"aisles": "A..D"}, "M": {"aisles": "A..B", "bays": 4, "storey": 1}},
    "stairs": [{"from": {"zone": "H", "aisle": "D"}, "to": {"zone": "M", "aisle": "A"}, "length": 20}],
}


@pytest.fixture
def walk(solve_table):
    """Bay n of the k-th aisle lies at x = 3(k - 1) and y = n, and the back cross-aisle at 11."""

    def run(floor, codes, *flags):
        done = solve_table("order,location\n" + "".join(f"S,{code}\n" for code in codes.split()), *flags, floor=floor)
        assert done.status == 0, done.notes
        (route,) = done.result["routes"]
        assert route["optimal"]
        return route["distance"]

    return run


@pytest.fixture
def show(command, tmp_path):
    def run(floor, *flags):
        (tmp_path / "floor.json").write_text(json.dumps(floor))
        return command("layout", "show", "floor.json", *flags)

    return run


@pytest.mark.parametrize("carts", [[], ["--cart-orders", 2, "--work-limit", 100]], ids=["lists", "carts"])
@pytest.mark.parametrize(
    ("changes", "codes", "distance"),
    [
        ({}, "A-10 B-10", 28),
        ({"dead_ends": {"B": "back"}}, "A-10 B-10", 46),
        ({"walls": [{"aisle": "A", "after": 5}]}, "A-06", 2 * (3 + 11 + 3 + 5)),
        ({"walls": [{"between": ["A", "B"], "side": "front"}]}, "B-01", 2 * (11 + 3 + 10)),
        ({"end": {"aisle": "D", "side": "back", "offset": 2}}, "B-05", 9 + 11 + 2),
        ({"depot": {"aisle": "B", "bay": 4}}, "B-07", 6),
    ],
)
def test_walls_ends_and_depots_hold_for_lists_and_carts(walk, changes, codes, distance, carts):
    assert walk(FORM | changes, codes, *carts) == distance


def test_flags_give_a_tables_routes_another_start_or_end(walk):
    assert walk(FORM, "B-05", "--start", "B-09") == 9 + 3
    assert walk(FORM, "B-05", "--end", "B-09") == 3 + 9
    assert walk(FORM, "B-05", "--start", "B-02", "--end", "B-09") == 7


@pytest.mark.parametrize("rows", ["1..4", {"X": ["1", "2"], "Y": ["3", "4"]}])
def test_rack_rows_that_face_one_aisle_are_one_walk(walk, rows):
    floor = {key: value for key, value in FORM.items() if key != "aisles"} | {"rack_rows": rows}
    assert walk(floor, "01-04 02-04 03-03 04-03") == 2 * (4 + 3 + 3)


def test_the_same_aisle_name_in_two_zones_is_two_places(walk):
    assert walk(SITE, "H-B-02") == 2 * (3 + 2)
    assert walk(SITE, "M-B-02") == 2 * (9 + 20 + 3 + 2)


def test_a_long_list_over_the_zones_of_the_example_is_proven(walk):
    site = tomllib.loads((EXAMPLES / "two-halls.toml").read_text())
    aisles = [f"{zone}-{aisle:02}" for zone, count in (("H", 7), ("C", 4), ("G", 3)) for aisle in range(1, count + 1)]
    assert walk(site, " ".join(f"{aisle}-{bay:02}-1" for aisle in aisles for bay in (1, 6, 13))) > 200


def test_bins_with_x_and_y_go_to_their_nearest_aisle(walk, tmp_path):
    (tmp_path / "bins.csv").write_text("location,x,y,z\nleft,2.1,4,1\nright,4.2,6,2\n")
    assert walk(FORM | {"locations": "bins.csv"}, "left right") == 2 * (3 + 6)


def test_a_layouts_own_table_is_warned_of_where_y_is_the_height(show, tmp_path):
    rows = [f"{x}-{bay}-{level},{x},{level / 2},{bay}\n" for x in (0, 3) for bay in range(1, 9) for level in range(3)]
    (tmp_path / "bins.csv").write_text("location,x,y,z\n" + "".join(rows))
    assert "y seems to be the height" in show(FORM | {"locations": "bins.csv"}).notes


def test_storeys_are_drawn_apart_with_the_names_of_zones_and_aisles(show, tmp_path):
    assert show(SITE, "--out", "site.svg").status == 0
    texts = [each for each in ElementTree.parse(tmp_path / "site.svg").iter() if each.tag.endswith("text")]
    places = [each.get("transform") for each in texts if each.text == "A"]
    assert len(set(places)) == 2
    assert all(any(name in (each.text or "").split(",")[0].split() for each in texts) for name in "HM")


def test_places_that_cannot_be_reached_or_left_are_warned_of(show):
    assert "Warning" not in show(FORM).notes
    shut = show(FORM | {"walls": [{"aisle": "C", "after": 2}, {"aisle": "C", "after": 7}]})
    assert 'cannot be reached from the depot: "C"' in shut.notes
    trap = show(FORM | {"one_way": {"B": "to_back"}, "dead_ends": {"B": "back"}})
    assert 'cannot be left again: "B"' in trap.notes


@pytest.mark.parametrize(
    ("floor", "words"),
    [
        (FORM | {"bay_width": 0}, ["bay_width", "above 0"]),
        (FORM | {"bay_witdh": 1}, ["bay_witdh", "is it `bay_width`?"]),
        (FORM | {"dead_ends": {"B": "left"}}, ["dead_ends", '"back"']),
        (FORM | {"walls": [{"aisle": "Q", "after": 2}]}, ["walls", '"Q"']),
        (FORM | {"aisles": 10**9}, ["aisles"]),
        (FORM | {"bays": "1..999999999"}, ["bays"]),
        (SITE | {"depot": {"zone": "X", "aisle": "A"}}, ["depot", '"X"']),
        (SITE | {"zones": SITE["zones"] | {"M": {"aisles": 2, "bay_width": -1}}}, ["M", "bay_width"]),
        (SITE | {"stairs": [SITE["stairs"][0] | {"length": None}]}, ["stairs", "length"]),
    ],
)
def test_a_mistake_is_named_in_the_users_terms(show, floor, words):
    done = show(floor)
    assert done.status == 2
    assert all(word in done.notes for word in words), done.notes
    assert "Expected" not in done.notes


@pytest.mark.parametrize(
    ("name", "content", "cure"),
    [
        ("plan.csv", b"@,,\n,A1,\n", "layout import"),
        ("bins.txt", b"location\tx\ty\nA\t1\t2\n", "layout import"),
        ("floor", workbook([["location", "x", "y"]]), "layout import"),
        ("floor.pdf", b"%PDF-1.7", "layout init"),
        ("floor.toml", b"", "layout init"),
        ("wave.json", (EXAMPLES / "wave.json").read_bytes(), "pickroute solve"),
    ],
    ids=["plan", "bins", "workbook", "picture", "empty", "request"],
)
def test_a_file_of_the_wrong_kind_is_told_what_to_do(command, tmp_path, name, content, cure):
    (tmp_path / name).write_bytes(content)
    (tmp_path / "lines.csv").write_text("order,location\nS,A-01\n")
    done = command("solve", "lines.csv", "--layout", name)
    assert done.status == 2
    assert cure in done.notes
