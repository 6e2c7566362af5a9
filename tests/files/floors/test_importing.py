"""A random floor is written out as its bins or its grid. Imported, it must give the walks of the true floor."""

import csv
import io
import json
import random
import re
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

import pytest

from pickroute.files.notes import InputError
from support.cases import request, solved
from support.importing import layout_from
from support.oracle import Oracle
from support.tables import workbook

EXAMPLES = Path(__file__).parents[3] / "examples"
FEW_AND_MANY = pytest.mark.parametrize("floors", [4, pytest.param(56, marks=pytest.mark.slow)])


@dataclass
class Site:
    """In cells. An aisle has a rack one cell deep on each side, and those from `long` on lack the last block."""

    aisles: int
    long: int
    blocks: list[int]
    aisle_width: int
    cross_width: int

    def __post_init__(self):
        self.xs = [(self.aisle_width + 2) * k + 1 + (self.aisle_width - 1) / 2 for k in range(self.aisles)]
        fronts = list(accumulate((bays + self.cross_width for bays in self.blocks), initial=0))
        self.ys = [front + (self.cross_width - 1) / 2 for front in fronts]
        self.bays = {
            f"{chr(65 + k)}{side}-{front + bay:02}": (k, self.xs[k] + sign * (self.aisle_width + 1) / 2, front + bay)
            for k in range(self.aisles)
            for side, sign in (("L", -1), ("R", 1))
            for front, bays in list(zip(fronts, self.blocks, strict=False))[: None if k < self.long else -1]
            for bay in range(self.cross_width, self.cross_width + bays)
        }

    def truth(self):
        closed = [{"aisle": str(k), "between": self.ys[-2:]} for k in range(self.long, self.aisles)]
        if closed:
            closed.append({"cross_aisle": self.ys[-1], "between": [self.xs[self.long - 1], self.xs[-1]]})
        aisles = [{"name": str(k), "x": x} for k, x in enumerate(self.xs)]
        return {"aisles": aisles, "cross_aisles": self.ys, "depot": {"aisle": "0", "y": self.ys[0]}}, closed

    def place(self, code):
        return {"aisle": str(self.bays[code][0]), "y": self.bays[code][2]}

    def grid(self):
        pitch, depth = self.aisle_width + 2, sum(self.blocks) + self.cross_width * (len(self.blocks) + 1)
        rows = [[""] * (pitch * self.aisles) for _ in range(depth)]
        for row in rows[depth - self.blocks[-1] - self.cross_width :]:
            row[pitch * self.long :] = "#" * (pitch * (self.aisles - self.long))
        for code, (_, x, y) in self.bays.items():
            rows[y][int(x)] = code
        return [["#", *row, "#"] for row in [["#"] * len(rows[0]), *reversed(rows), ["#"] * len(rows[0])]]


def random_site(rng, least_width=1):
    aisles, blocks = rng.randint(2, 7), [rng.randint(4, 9) for _ in range(rng.randint(1, 3))]
    long = rng.randint(2, aisles) if len(blocks) > 1 else aisles
    width = rng.randint(least_width, 3)
    return Site(aisles, long, blocks, width, rng.randint(max(1, width - 1), 3))


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


@pytest.fixture
def imported(command, tmp_path):
    def run(content, *flags, name="site.csv", out="floor.toml"):
        (tmp_path / name).write_bytes(content)
        (tmp_path / out).unlink(missing_ok=True)
        return command("layout", "import", name, "--out", out, *flags)

    return run


def check_walks(rng, layout, site, scale, from_a_bay):
    truth, closed = site.truth()
    for _ in range(4):
        start, *codes = rng.sample(sorted(site.bays), 6)
        ours = {"id": "list", "picks": [{"id": code, "location": code} for code in codes]}
        true = {"id": "list", "picks": [{"id": code} | site.place(code) for code in codes]}
        if from_a_bay:
            ours["start"] = ours["end"] = {"location": start}
            true["start"] = true["end"] = site.place(start)
        (route,) = solved(request(layout=layout, pick_lists=[ours]))["routes"]
        assert route["optimal"]
        assert route["distance"] == pytest.approx(scale * Oracle(truth, true, closed).optimum()), site


@FEW_AND_MANY
def test_the_bins_of_a_random_floor_give_its_walks_in_any_unit_and_along_either_axis(floors):
    rng = random.Random(floors)
    for _ in range(floors):
        site, scale, turn = random_site(rng), rng.choice([1, 1.2, 39.37, 1000]), rng.choice([1, -1])
        signs, origin = rng.choices([1, -1], k=2), rng.choice([0, 17, -5000])

        def point(x, y, scale=scale, turn=turn, signs=signs, origin=origin):
            return [round(origin + scale * sign * each, 6) for sign, each in zip(signs, (x, y), strict=True)][::turn]

        rows = [[code, *point(x, y), 0] for code, (_, x, y) in site.bays.items()]
        rows += [[f"{code}-2", x, y, scale] for code, x, y, _ in rows if rng.random() < 0.7]
        rng.shuffle(rows)
        depot = ",".join(map(str, point(site.xs[0], site.ys[0])))
        layout = layout_from(as_csv([["Bin", "X", "Y", "Z"], *rows]), depot=depot)
        assert len(layout["locations"]) == len(rows)
        check_walks(rng, layout, site, scale, from_a_bay=False)


@FEW_AND_MANY
def test_the_grid_of_a_random_floor_gives_its_walks_from_a_csv_or_a_workbook(floors):
    rng = random.Random(floors)
    for _ in range(floors):
        site, size = random_site(rng), rng.choice([1, 0.8])
        rows = site.grid() if rng.random() < 0.5 else list(zip(*site.grid(), strict=True))
        content, name = rng.choice([(as_csv, "site.csv"), (workbook, "site.xlsx")])
        check_walks(rng, layout_from(content(rows), name, cell=size), site, size, from_a_bay=True)


def test_a_wall_in_a_grid_is_walked_round_and_codes_go_on_past_a_cells_text(command, imported, tmp_path):
    grid = b",,,#,,,\n,K1,L1,,M1,N1,\n,K2,L2,,M2,N2,\n,K3,L3,,M3,N3,\n@,,,,,,\n"
    assert imported(grid, "--cell", 2).status == 0
    (tmp_path / "lines.csv").write_text("order,location\nS,K1-3\nS,M1-1\n")
    (route,) = command("solve", "lines.csv", "--layout", "floor.toml", "--json").result["routes"]
    assert (route["distance"], route["optimal"]) == (2 * (3 + 3 + 3) * 2, True)


def test_racks_along_both_axes_of_a_grid_make_a_free_form_that_is_proven(command, imported, tmp_path):
    grid = b",,,,,,,,\n,A1,B1,,X1,X2,X3,X4,\n,A2,B2,,Y1,Y2,Y3,Y4,\n,A3,B3,,,,,,\n,A4,B4,,#,#,#,#,#\n@,,,,#,#,#,#,#\n"
    assert imported(grid, "--cell", 1).status == 0
    (tmp_path / "lines.csv").write_text("order,location\nS,X4\nS,Y4\nS,A1\n")
    (route,) = command("solve", "lines.csv", "--layout", "floor.toml", "--json").result["routes"]
    assert (route["distance"], route["optimal"]) == (2 * (8 + 5), True)


def test_the_import_says_what_it_guessed_and_which_bins_fit_badly(imported, tmp_path):
    rows = [[code, x, y] for code, (_, x, y) in Site(3, 3, [12], 2, 2).bays.items()]
    done = imported(as_csv([["location", "x", "y"], *rows, ["STRAY", 40, 5], ["NOWHERE", "", 5]]))
    assert done.status == 3
    assert re.search(r'1 bin far from any aisle.*"STRAY"', done.notes)
    assert 'row 75: "x" is blank' in done.notes
    assert "No depot is given" in done.notes
    assert "6 rack rows along y" in (tmp_path / "floor.toml").read_text()
    assert (tmp_path / "floor.svg").exists()


def test_a_layout_that_may_hold_corrections_is_not_overwritten(command, tmp_path):
    (tmp_path / "floor.toml").write_text("mine")
    assert command("layout", "import", EXAMPLES / "plan.csv", "--cell", 1, "--out", "floor.toml").status == 2
    assert (tmp_path / "floor.toml").read_text() == "mine"


def test_json_is_written_as_requests_take_it(imported, tmp_path):
    imported((EXAMPLES / "plan.csv").read_bytes(), "--cell", 1, out="floor.json")
    layout = json.loads((tmp_path / "floor.json").read_text())
    assert solved(request(layout=layout, picks=[{"id": "1", "location": next(iter(layout["locations"]))}]))["routes"]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["bins", "grid"])
def test_with_damaged_cells_an_import_gives_a_usable_layout_or_a_message(command, imported, kind):
    rng = random.Random(3)
    for turn in range(80):
        site = random_site(rng)
        rows = [["bin", "x", "y"], *([code, x, y] for code, (_, x, y) in site.bays.items())]
        rows = (site.grid() if kind == "grid" else rows)[: rng.choice([2, 3, 5, None, None, None])]
        for _ in range(rng.randint(1, 30)):
            row = rng.choice(rows[1:])
            row[rng.randrange(len(row))] = rng.choice(["", "#", "@", "Q", "1e300", "-3", "nan", "2,5", "7.01", " "])
        try:
            layout = layout_from(as_csv(rows), cell=1 if kind == "grid" else None)
        except InputError as error:
            assert re.match(r"site\.csv: (?!location =)", error.note.text)
            continue
        if layout and turn % 8 == 0:  # Drawing is slow.
            assert imported(as_csv(rows), *(["--cell", 1] if kind == "grid" else [])).status in (0, 3)
