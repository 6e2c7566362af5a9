"""Whatever is done to a file, the outcome is a result or a clear message, and every row is accounted for."""

import csv
import io
import json
import random
import re
import zipfile
from collections import Counter
from pathlib import Path

import pytest

from pickroute.files.cells.numbers import is_zero_or_less
from pickroute.files.headers.names import roles_of
from pickroute.files.times.dates import days_of
from support.cases import request
from support.tables import workbook, written

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).parents[2] / "examples"
HEADER = ["Pick Date", "Cart", "Order", "Status", "Item", "Bin", "Qty", "Weight", "Mark"]
JUNK = [
    "",
    " ",
    "Total",
    "-----",
    "0",
    "-1",
    "1e999",
    "NaN",
    "Cancelled",
    "A1-01;A2-02",
    "Z",
    "x" * 300,
    "=1",
    "é\u202e",
    "٣",
]
SCRAPS = [b'"', b",", b";", b"\n", b"\r", b"\0", b"\xff", b"\xc3", b"{", b"]", b"-", b"9" * 30, b"=", b"..", b"\t"]


def lines(rng):
    """Each row has a mark of its own, by which it is found again."""
    return [
        [
            f"2027-01-0{1 + i // 7}",
            f"C{i // 4}",
            f"S{i // 2}",
            "Picked",
            "Müsli",
            f"A{rng.randint(1, 12)}-03",
            "2",
            "1",
            f"m{i}m",
        ]
        for i in range(12)
    ]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def damaged(rng, content):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content))
        content = content[:at] + rng.choice([b"", *SCRAPS]) + content[at + rng.choice([0, 1, 1, 6]) :]
    return content


def is_an_answer(done, file):
    return done.status in (0, 1, 3) or (done.status == 2 and file in done.notes.splitlines()[-1])


@pytest.mark.parametrize("flags", [[], ["--cart-weight", 5, "--work-limit", 100]], ids=["lists", "carts"])
def test_with_damaged_cells_every_row_comes_back_once_and_no_cart_has_part_of_an_order(solve_table, tmp_path, flags):
    rng, answered = random.Random(1), 0
    for _ in range(90):
        rows = lines(rng)
        truth = {row[-1]: row[2] for row in rows}
        for row in rng.sample(rows, rng.randint(1, 3)):
            column = rng.randrange(len(HEADER) - 1)
            row[column] = "" if column == 2 else rng.choice(JUNK)
        done = solve_table(as_csv([HEADER, *rows]), "--out", "out.tsv", *flags)
        assert is_an_answer(done, "lines.csv"), done.notes
        if done.status == 2:
            continue
        answered += 1
        back = written(tmp_path / "out.tsv")[1:]
        assert sorted(row[-2] for row in back) == sorted(truth)
        assert all(bool(row[0]) != bool(row[-1]) for row in back), "a row has a route or a reason"
        riding = {truth[row[-2]] for row in back if row[0]}
        rejected = {truth[row[-2]] for row in back if row[-1] and not row[-1].startswith("not a pick")}
        assert not (flags and riding & rejected), rows
    assert answered > 60


def test_with_damaged_bytes_no_line_of_a_csv_goes_missing(solve_table, tmp_path):
    rng, answered = random.Random(2), 0
    for _ in range(120):
        content = as_csv([HEADER]) + damaged(rng, as_csv(lines(rng)))
        done = solve_table(content, "--out", "out.tsv")
        assert is_an_answer(done, "lines.csv"), done.notes
        if done.status != 2:
            answered += 1
            marks = (re.findall(rb"m\d+m", each) for each in (content, (tmp_path / "out.tsv").read_bytes()))
            assert Counter(next(marks)) <= Counter(next(marks)), content
    assert answered > 90


def test_a_damaged_workbook_gives_a_result_or_a_message(solve_table):
    rng = random.Random(3)
    whole = workbook([HEADER, *lines(rng)])
    for turn in range(24):
        content = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(whole)) as old, zipfile.ZipFile(content, "w") as new:
            victim = rng.choice([name for name in old.namelist() if name.startswith("xl/") and "theme" not in name])
            for name in old.namelist():
                new.writestr(name, damaged(rng, old.read(name)) if name == victim else old.read(name))
        done = solve_table(content.getvalue() if turn % 4 else damaged(rng, whole), name="lines.xlsx")
        assert is_an_answer(done, "lines.xlsx"), done.notes


@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.toml")))
def test_a_damaged_layout_gives_a_drawing_or_a_message(command, tmp_path, name):
    rng, whole = random.Random(4), re.sub(rb"#.*\n", b"", (EXAMPLES / name).read_bytes())
    for _ in range(50):
        (tmp_path / name).write_bytes(damaged(rng, whole))
        done = command("layout", "show", name, "--out", "floor.svg")
        assert is_an_answer(done, name), done.notes


def test_a_damaged_table_of_locations_gives_a_layout_or_a_message(command, tmp_path):
    rng = random.Random(5)
    (tmp_path / "floor.toml").write_text(
        'aisles = 2\naisle_spacing = 3\nbays = 9\nbay_width = 1\nlocations = "bins.csv"'
    )
    for _ in range(60):
        (tmp_path / "bins.csv").write_bytes(damaged(rng, b"location,aisle,y\nN1,01,2.5\nN2,02,3\nN3,02,8\n"))
        done = command("layout", "show", "floor.toml")
        assert is_an_answer(done, "bins.csv") or is_an_answer(done, "floor.toml"), done.notes


def test_each_line_of_a_damaged_file_of_requests_gets_one_result(command, tmp_path):
    rng = random.Random(6)
    for _ in range(60):
        content = damaged(rng, "".join(json.dumps(request(name * 9)) + "\n" for name in "abc").encode())
        (tmp_path / "waves.jsonl").write_bytes(content)
        done = command("solve", "waves.jsonl", "--json")
        assert len(done.printed.splitlines()) == sum(bool(line.strip()) for line in content.splitlines()), content


def test_no_text_trips_the_readers_of_headers_dates_and_numbers():
    rng, pieces = random.Random(7), [*"0123456789-/.:, T()é年", "2027", "99999", "jan", "Date", "Order", "٣", "²", "\0"]
    for _ in range(5000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 12)))
        days = days_of([text, "2027-01-14"]).of_cell
        assert days["2027-01-14"] == "2027-01-14" and len(roles_of(text)) <= 2
        assert not is_zero_or_less(f"1{text.replace('-', '')}")
