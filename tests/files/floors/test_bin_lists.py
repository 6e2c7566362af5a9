"""Lists of bins as sites keep them: double racks, other headers, slips of the hand, and no coordinates."""

import csv
from itertools import product

import pytest
import xlsxwriter

from pickroute.files.floors.importing.code_parts import place_in_code
from support.importing import layout_from

UNITS = {"m": 1, "cm": 100, "mm": 1000, "ft": 1 / 0.3048, "in": 1 / 0.0254}


def table(rows, header):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


@pytest.fixture
def imported(command, tmp_path):
    def run(rows, *flags, header="Bin,X,Y"):
        (tmp_path / "bins.csv").write_text(table(rows, header))
        (tmp_path / "floor.toml").unlink(missing_ok=True)
        return command("layout", "import", "bins.csv", "--out", "floor.toml", *flags)

    return run


@pytest.fixture
def layout(command):
    return lambda: command("layout", "show", "floor.toml", "--json").result


def racks(xs, names, scale=1):
    """A row of six bays at each x, in metres. Rows with one name share the beginning of their codes."""
    return [
        [f"{name}-{bay}{row % 2}", round(x * scale, 4), round((2 + 1.1 * bay) * scale, 4)]
        for row, (x, name) in enumerate(zip(xs, names, strict=True))
        for bay in range(6)
    ]


TWO_AISLES = racks([0, 2.4, 3.4, 5.8], "AABB")


@pytest.mark.parametrize(
    ("xs", "names", "aisles"),
    [
        pytest.param([0, 0.6, 2.6, 3.2, 5.2, 5.8], "AABBCC", [-1, 1.6, 4.2, 6.8], id="codes name the double racks"),
        pytest.param([0, 1.4, 5.4, 6.8], "AABB", [-2, 3.4, 8.8], id="pallet racks with a flue"),
        pytest.param([0, 2, 2.6, 4.6, 5.2, 7.2], "ABBCCD", [1, 3.6, 6.2], id="single racks at the walls"),
        pytest.param([0, 4, 5, 9, 10.4, 14.4], "ABCDEF", [2, 7, 12.4], id="a flue in only one"),
        pytest.param([0, 3, 3.1, 6.1, 6.2, 9.2], "AABBCC", [1.5, 4.6, 7.7], id="measured at the racks' backs"),
        pytest.param([0, 3, 6, 6.7, 9.7, 12.7, 15.7], "ABCDEFG", [1.5, 4.5, 8.2, 11.2, 14.2], id="one among singles"),
        pytest.param([0, 1.7, 4.1, 5.8], "AABB", [0.85, 4.95], id="narrow aisles, measured at the racks' faces"),
    ],
)
def test_aisles_lie_between_the_racks_in_any_unit_and_along_either_axis(xs, names, aisles):
    for unit, scale in UNITS.items():
        for header, given in (("Bin,X,Y", None), ("Bin,Y,X", unit)):
            layout = layout_from(table(racks(xs, names, scale), header).encode(), unit=given)
            assert [each["x"] / scale for each in layout["aisles"]] == pytest.approx(aisles, abs=0.001), unit


def test_a_lone_double_rack_gets_an_aisle_on_each_side(imported, layout):
    imported(racks([0, 0.6], "AB", 100), "--unit", "cm")
    assert [each["x"] for each in layout()["aisles"]] == [-90, 150]


def test_aisles_that_the_user_puts_in_a_gap_too_narrow_to_walk_get_a_warning(imported, layout):
    done = imported(racks([0, 0.6, 2.6, 3.2], "AABB", 100), "--aisles-in", "narrow", header="Bin,X cm,Y cm")
    assert "60 (0.6 m) between their rows of bins, which is too narrow to walk" in done.notes
    assert [each["x"] for each in layout()["aisles"]] == [30, 290]


@pytest.mark.parametrize(("axis", "typed"), [(2, 420), (2, 42), (2, -4.2), (2, 0.42), (2, 4.7), (1, 240), (1, 4.2)])
def test_a_mistyped_coordinate_is_named_by_its_row_and_adds_no_aisle(imported, layout, axis, typed):
    rows = [list(row) for row in TWO_AISLES]
    assert "Warning" not in imported(rows).notes
    rows[8][axis] = typed
    (warning,) = [line for line in imported(rows).notes.splitlines() if line.startswith("Warning")]
    assert "1 bin " in warning
    assert 'row 10, "A-21"' in warning
    assert (len(layout()["aisles"]), len(layout()["cross_aisles"])) == (2, 2)


@pytest.mark.parametrize(
    ("header", "flags"),
    [
        ("Slot,Across (X),Along (Y)", []),
        ("Name,pos_x_m,pos_y_m", []),
        ("Ref,East,North", ["--column", "location=Ref", "--column", "x=East", "--column", "bins.y=North"]),
        ("Ref,East,North", ["--settings", "site.toml"]),
    ],
)
def test_columns_are_found_by_their_headers_or_as_the_user_says(imported, layout, tmp_path, header, flags):
    settings = '[column]\nlocation = "From"\nx = "East"\nbins = { location = "Ref", y = "North" }'
    (tmp_path / "site.toml").write_text(settings)
    imported(TWO_AISLES)
    expected = layout()
    assert imported(TWO_AISLES, *flags, header=header).status == 0
    assert layout() == expected


def test_two_columns_for_one_axis_are_asked_about_and_the_other_is_named_as_unread(imported):
    rows, header = [[*row, 0] for row in TWO_AISLES], "Bin,New X,Y,Old X"
    done = imported(rows, header=header)
    assert (done.status, '--column bins.x="New X"' in done.notes) == (2, True)
    assert 'Not read: "Old X"' in imported(rows, "--column", "bins.x=New X", header=header).notes


@pytest.mark.parametrize(
    ("header", "row_of"),
    [
        ("Bin,Aisle,Bay", lambda aisle, bay: [f"K{aisle}{bay}", aisle + 8, bay]),
        ("Bin,Aisle,Bay", lambda aisle, bay: [f"K{aisle}{bay}", "ABC"[aisle], 10 * aisle + bay]),
        ("Bin,Note", lambda aisle, bay: [f"{'ABC'[aisle]}-{bay:02}-1", "dry"]),
        ("Bin,X,Y", lambda aisle, bay: [f"{aisle}.{bay}B", 0, "0.0"]),
    ],
    ids=["columns", "bays go on", "codes alone", "zeros"],
)
def test_a_list_with_no_coordinates_gives_a_form_that_routes_only_when_filled_in(
    command, imported, tmp_path, header, row_of
):
    assert imported([row_of(aisle, bay) for aisle in (2, 0, 1) for bay in range(10, 0, -1)], header=header).status == 3
    (tmp_path / "lines.csv").write_text(f"order,location\nS,{row_of(2, 4)[0]}\n")
    form = tmp_path / "floor.toml"
    for field, value in (("aisle_spacing", 3), ("bay_width", 1), ("cross_aisle_width", 2)):
        done = command("solve", "lines.csv", "--layout", "floor.toml")
        assert (done.status, f'in place of "?" at {field}' in done.notes) == (2, True)
        form.write_text(form.read_text().replace(f'{field} = "?"', f"{field} = {value}"))
    (route,) = command("solve", "lines.csv", "--layout", "floor.toml", "--json").result["routes"]
    assert route["distance"] == 2 * (2 * 3 + 1 + 3.5)


def test_bays_that_a_spreadsheet_rewrote_are_read_and_a_failed_cell_is_no_bay(imported, tmp_path):
    bays = ["1.0", "2E+00", 3, "#N/A"]
    done = imported([[f"K{n}", "A", bay] for n, bay in enumerate(bays)], header="Bin,Aisle,Bay")
    assert 'row 5: the bay is "#N/A"' in done.notes
    assert 'bays = ["1..3"]' in (tmp_path / "floor.toml").read_text()


def test_aisles_of_one_name_in_two_zones_do_not_become_one(imported):
    done = imported([["M1", "Main", "A", 1], ["C1", "Cold", "A", 1]], header="Bin,Zone,Aisle,Bay")
    assert (done.status, 'row 3: aisle "A" is in the zones "Main" and "Cold"' in done.notes) == (2, True)


@pytest.mark.parametrize("header", ["Bin,X,Y", "Bin,Aisle,Bay"])
def test_a_printed_lists_titles_totals_and_repeated_headers_are_no_bins(imported, tmp_path, header):
    rows = [[f"SUM {x}-{y}", x, y] for x in (1, 4) for y in (1, 2, 3)]
    page = [["Bins of hall 4 page 2"], header.split(","), ["---", "---", "---"]]
    done = imported([*rows[:3], *page, *rows[3:], ["Total:", 15, 12]], header=f"Bins of hall 4 page 1\n{header}")
    assert ("Passed over 4 rows" in done.notes, "Left out 1" in done.notes, "6 locations" in done.notes) == (1, 0, 1)


def test_a_merged_cell_holds_for_all_its_rows(command, layout, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "bins.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([["Bin", "X", "Y"], *TWO_AISLES]):
            sheet.write_row(number, 0, row)
        sheet.merge_range(1, 1, 6, 1, 0)
    assert command("layout", "import", "bins.xlsx", "--out", "floor.toml").status == 0
    assert len(layout()["locations"]) == len(TWO_AISLES)


def test_an_aisle_that_is_named_once_holds_for_the_rows_below(imported, tmp_path):
    imported([["K1", "A", 1], ["K2", "", 2], ["K3", "B", 1], ["K4", "", 2]], header="Bin,Aisle,Bay")
    assert "K4,B,2" in (tmp_path / "floor-locations.csv").read_text()


@pytest.mark.parametrize(
    ("form", "aisles", "place"),
    [
        ("Nord/Lager/{}-{:02}-{}", "KL", ("L", "03")),
        ("DC2-{}-{:02}-{}", "KL", ("L", "03")),
        ("Straße 7 > {}.{:02}.{} (Kommissionierung)", "KL", ("L", "03")),
        ("{}-{:02}-{}@PICK", "KL", ("L", "03")),
        ("Main\\Aisle {}\\Bay {}\\Shelf {}", "12", ("2", "3")),
        ("LG/{}-{:02}", ["01", "02"], ("02", "03")),
        ("[LG] R{}-B{:02}-L{}", "12", ("R2", "03")),
        ("Nord/Lager/{}-{:02}-{}", "K", ("K", "03")),
        ("{}-{:02}-{}", "K", ("K", "03")),
        ("{}-{:02}-{}", ["AA"], ("AA", "03")),
        ("{}.{:02}-{}", ["Regal7"], ("Regal7", "03")),
        ("{}/{:02}.{}", "K", ("K", "03")),
        ("Nord/Lager/{}-{:02}-{}", ["KL"], ("KL", "03")),
        ("DC2-{}-{:02}", ["01", "02"], ("02", "03")),
        ("Nord/{}-{:02}-{}", ["Dry/K", "Cold/L"], ("L", "03")),
        ("Nord/{}-{:02}-{}", ["Dry/K", "Dry/L", "Cold/K"], ("Cold-K", "03")),
    ],
)
def test_aisle_and_bay_are_found_whatever_stands_around_them(form, aisles, place):
    codes = [form.format(*parts) for parts in product(aisles, (1, 2, 3), (1, 2))]
    place_of = place_in_code(["Nord/Eingang", "Tor 1", *codes])
    assert (place_of(codes[-1]), place_of("Nord/Eingang")) == (place, None)


def test_a_shared_first_word_is_a_prefix_where_the_last_is_too_various_for_a_level():
    assert place_in_code([f"OSL-{aisle}-{bay}" for aisle in (1, 2) for bay in range(30)])("OSL-2-9") == ("2", "9")


def test_a_short_aisle_with_shorter_codes_is_kept_beside_a_long_one():
    assert place_in_code([*(f"K-{bay}-{level}" for bay in range(9) for level in (1, 2)), "L-4"])("L-4") == ("L", "4")


def test_a_list_of_paths_gives_a_form_and_names_the_rows_that_are_no_bins(imported, tmp_path):
    done = imported([["Nord/Lager"], *([f"Nord/Lager/{a}-{b}-1"] for a in "KL" for b in "123")], header="Bin")
    assert (done.status, 'row 2: location "Nord/Lager"' in done.notes) == (3, True)
    assert "Nord/Lager/L-2-1,L,2" in (tmp_path / "floor-locations.csv").read_text()


def shelves(code, bays, levels):
    """Two aisles, as code, across, along, up and level."""
    return [
        [code.format(aisle=aisle, bay=bay, level=level, hash=hash((x, bay, level))), x, 1.25 * bay, level / 2, level]
        for aisle, x in {"K": 0, "L": 4}.items()
        for bay, level in product(range(1, bays + 1), range(levels))
    ]


@pytest.mark.parametrize(
    ("code", "bays", "levels", "header", "is_exchanged"),
    [
        ("{aisle}-{bay}-{level}", 6, 4, "Bin,X,Z,Y,Note", True),
        ("{aisle}{bay:02}{level}", 6, 2, "Bin,Y,Z,X,Note", True),
        ("{hash}", 20, 3, "Bin,X,Z,Y,Note", True),
        ("{aisle}-{bay}", 20, 1, "Bin,X,Z,Y,Note", True),
        ("{aisle}-{level}-{bay}", 3, 8, "Bin,X,Z,Y,Ebene", True),
        ("{aisle}-{level}-{bay}", 3, 8, "Bin,X,Z,Y (Höhe),Note", True),
        ("{aisle}-{bay}-{level}", 3, 12, "Bin,X,Y,Z,Note", False),
        ("{aisle}-{level}-{bay}", 9, 4, "Bin,X,Y,Z,Note", False),
        ("{hash}", 30, 25, "Bin,X,Y,Z,Note", False),
    ],
)
def test_any_axis_may_be_the_height(imported, tmp_path, code, bays, levels, header, is_exchanged):
    rows = shelves(code, bays, levels)
    done = imported(rows, header=header)
    _, *written = csv.reader((tmp_path / "floor-locations.csv").read_text().splitlines())
    assert [float(y) for _, _, y in written] == [row[2] for row in rows]
    assert ("height" in done.notes) == is_exchanged


def test_the_height_is_found_within_one_cell_too(imported, layout):
    rows = shelves("{aisle}-{bay}-{level}", 6, 3)
    imported([[code, f'"({x}, {up}, {along})"'] for code, x, along, up, _ in rows], header="Bin,Position")
    assert layout()["locations"]["K-6-0"]["y"] == 7.5


def test_a_bad_z_leaves_its_row_out_where_z_is_on_the_floor(imported):
    rows = shelves("{aisle}-{bay}-{level}", 6, 3)
    rows[0][2], rows[1][3] = "n/a", "top"
    done = imported(rows, header="Bin,X,Z,Y,Note")
    assert (done.status, 'row 2: "Z" is "n/a"' in done.notes, "row 3" in done.notes) == (3, True, False)


def test_the_user_has_the_last_word_on_the_height_and_a_doubt_is_told(imported):
    header = "Bin,X,Z,Y,Note"
    assert "--column bins.y=Z and --column bins.z=Y" in imported(shelves("{aisle}{bay}", 6, 1), header=header).notes
    assert "height" not in imported(shelves("{aisle}{bay}{level}", 6, 3), "--column", "z=Z", header=header).notes


@pytest.mark.parametrize("header", ["Bin,X,Z,Level", "Bin,Pos Z (m),Pos Y (m),Level"])
def test_z_lies_on_the_floor_where_there_is_only_one_other_axis(command, imported, layout, header):
    done = imported([[*row, 1] for row in TWO_AISLES], header=header)
    assert (done.status, "and not as the height" in done.notes) == (0, True)
    assert [aisle["x"] for aisle in layout()["aisles"]] == pytest.approx([1.2, 4.6])
    assert command("columns", "bins.csv", "--table", "bins").status == 0


@pytest.mark.parametrize("header", ["Bin,X,Syvyys,Z,Note", "Bin,X,Note,Z (height),Note"])
def test_a_height_is_not_taken_for_a_y_that_was_missed(imported, header):
    done = imported(shelves("{aisle}-{bay}-{level}", 6, 3), header=header)
    assert (done.status, "usual name for y" in done.notes) == (2, True)
