"""What is written keeps users' text, and never costs them a file."""

import csv
import os
import random
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest
from python_calamine import CalamineWorkbook

from pickroute.files.floors.reading import read_layout
from pickroute.files.notes import InputError, Notes
from pickroute.files.sheets.sheet import Number
from pickroute.files.sheets.writing import unguarded, write_table
from pickroute.files.source import Source

BINS = "Bin,X,Y\nP1,0,1\nP2,0,2\nQ1,4,1\nQ2,4,2\n"
FLOOR = 'aisles = "P..Q"\naisle_spacing = 4\nbays = 2\nbay_width = 1\nlocations = "places.csv"\n'


def sheets_of(path):
    with zipfile.ZipFile(path) as book:
        for name in book.namelist():
            ElementTree.fromstring(book.read(name))
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_no_text_becomes_a_formula_and_all_of_it_can_be_read_back(tmp_path):
    rng = random.Random(1)
    cells = ["".join(rng.choices("=+-@'\",;\t\n 1a", k=rng.randint(1, 6))) for _ in range(3000)]
    write_table(tmp_path / "t.csv", [["x", cell] for cell in cells], "T", None)
    with (tmp_path / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        written = [cell for _, cell in csv.reader(file)]
    assert list(map(unguarded, written)) == cells
    assert not [cell for cell in written if re.search(r"(^|[,;\t\n])([=@]|[-+]a|[-+]1\+)", cell)]


def test_routes_that_are_read_and_written_again_keep_their_text(solve_table, tmp_path):
    solve_table("Order,Bin\n-S1,A1-01\n", "--out", "once.csv")
    assert list(solve_table((tmp_path / "once.csv").read_bytes(), "--out", "twice.csv").routes) == ["-S1"]
    assert "''" not in (tmp_path / "twice.csv").read_text()


def test_markup_and_stray_characters_make_a_sound_workbook(tmp_path):
    same = ["<r>x & y</r>", "<r><t>z</t></r>", "bell\a", "_x0041_", "=1+1"]
    numbers = [Number("340123450000000017"), Number("inf"), Number("2.5")]
    assert write_table(tmp_path / "t.xlsx", [[*same, "half\ud83d", *numbers]], "T", None) == []
    assert sheets_of(tmp_path / "t.xlsx") == {"T": [[*same, "half\\ud83d", "340123450000000017", "inf", 2.5]]}


@pytest.mark.parametrize("text", ["ab" * 20_000, "\U0001f4e6" * 17_000], ids=["letters", "emoji"])
def test_a_cell_too_long_for_excel_is_kept_whole_on_another_sheet(tmp_path, text):
    (warning,) = write_table(tmp_path / "t.xlsx", [["a", "b"], ["c" * 32_767, text]], "T", None)
    sheets = sheets_of(tmp_path / "t.xlsx")
    ((address, *pieces),) = sheets["Long cells"]
    assert (address, "".join(pieces), warning.facts["cells"]) == ("B2", text, ["B2"])
    assert (len(sheets["T"][1][0]), "Long cells" in sheets["T"][1][1]) == (32_767, True)


@pytest.mark.parametrize("name", ["t.csv", "t.xlsx"])
def test_a_failed_write_leaves_the_earlier_file(tmp_path, name):
    (tmp_path / name).write_text("earlier")
    with pytest.raises((TypeError, AttributeError)):
        write_table(tmp_path / name, [["a"], ["b"], [1]], "T", None)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]


def test_a_table_is_written_through_a_link_and_stays_private(tmp_path):
    (tmp_path / "real.csv").touch(0o600)
    (tmp_path / "link.csv").symlink_to("real.csv")
    write_table(tmp_path / "link.csv", [["a"]], "T", None)
    assert (tmp_path / "real.csv").read_text("utf-8-sig") == "a\n"
    assert (tmp_path / "real.csv").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("header", ["Bin,X,Y", "Bin,Aisle,Bay"])
def test_codes_that_look_like_formulas_stay_text_and_are_found_again(command, header):
    codes = ['=T("a")', "+P2", "'@Q1", "Q;=2"]
    with open("bins.csv", "w", newline="") as file:
        csv.writer(file).writerows([header.split(","), *zip(codes, "0044", "1212", strict=True)])
    command("layout", "import", "bins.csv", "--out", "floor.toml")
    assert not re.search(r'(?m)(^|;)"?[=+@]', Path("floor-locations.csv").read_text())
    Path("floor.toml").write_text(Path("floor.toml").read_text().replace('= "?"', "= 1"))
    assert list(read_layout(Source(Path("floor.toml")), Notes()).locations) == codes


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("new-locations.csv", "layout import places.csv --out new.toml"),
        ("new.svg", "layout import places.csv --out new.json"),
        ("new.svg", "layout show floor.toml --out new.svg"),
        ("new.csv", "solve lines.csv --layout floor.toml --out new.csv"),
    ],
)
def test_no_output_is_a_file_that_was_read_under_another_name(command, link, name, arguments):
    for each, text in {"places.csv": BINS, "floor.toml": FLOOR, "lines.csv": "Order,Bin\nS,P1\n"}.items():
        Path(each).write_text(text)
    link("places.csv", name)
    done = command(*arguments.split())
    assert (done.status, "would be overwritten" in done.notes, Path(name).read_text()) == (2, True, BINS)


def test_an_earlier_table_of_locations_is_kept(command):
    def imported():
        Path("floor.toml").unlink(missing_ok=True)
        assert command("layout", "import", "bins.csv", "--out", "floor.toml").status == 0
        return re.search('locations = "(.*)"', Path("floor.toml").read_text())[1]

    Path("bins.csv").write_text(BINS)
    assert imported() == imported() == "floor-locations.csv"
    Path("floor-locations.csv").write_text("corrected")
    assert imported() == imported() == "floor-locations-2.csv"
    assert (Path("floor-locations.csv").read_text(), len(list(Path().glob("floor-*")))) == ("corrected", 2)


def test_a_layout_given_as_bytes_reads_no_table_from_the_disk(tmp_path):
    (tmp_path / "places.csv").write_text(BINS)
    with pytest.raises(InputError, match="no table beside it"):
        read_layout(Source(tmp_path / "floor.toml", FLOOR.encode()), Notes())
