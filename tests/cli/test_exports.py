"""Reading, solving and writing users' files from Python."""

from pathlib import Path

import pytest

from pickroute.cli import Export, InputError, read_layout

EXAMPLES = Path(__file__).parents[2] / "examples"
FILES = EXAMPLES / "two-days.csv", EXAMPLES / "floor.toml"


def test_a_program_writes_what_the_command_writes(command, tmp_path):
    (tmp_path / "site.toml").write_text("cart-orders = 8\nmoves = 5")
    export = Export(*FILES, settings="site.toml", work_limit=5000, column={"wave": ["Pick Date"]}, closed=["M"])
    results = export.solve()
    export.write_rows("ours.csv", results)
    export.write_report("ours.html", results)
    flags = "--settings site.toml --work-limit 5000 --closed M --out theirs.csv --report theirs.html"
    command("solve", FILES[0], "--layout", FILES[1], "--column", "wave=Pick Date", *flags.split())
    assert len(results) == len(export.requests) == 2
    assert Path("ours.csv").read_bytes() == Path("theirs.csv").read_bytes()
    ours, theirs = (Path(f"{name}.html").read_text().splitlines() for name in ("ours", "theirs"))
    (hint,) = (one for one, other in zip(ours, theirs, strict=True) if one != other)
    assert "`speed`" in hint


@pytest.mark.parametrize(
    ("flags", "cause"),
    [({"cart_order": 8}, "cart.orders"), ({"cart_orders": 0}, "cart.orders"), ({"out": "a.csv"}, "write_rows")],
)
def test_a_bad_keyword_is_named(flags, cause):
    with pytest.raises(InputError, match=cause):
        Export(*FILES, **flags)


def test_a_layout_file_is_read_in_full():
    assert len(read_layout(str(FILES[1])).aisles) == 12


@pytest.fixture
def small(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("lines.csv").write_text("Order,Bin\nS1,X1\nS2,X2\n")
    Path("bins.csv").write_text("location,aisle,y\nX1,A1,2\nX2,A2,3\n")
    Path("floor.toml").write_text(
        'aisles = "A1..A2"\naisle_spacing = 3\nbays = 9\nbay_width = 1\nlocations = "bins.csv"\n'
    )
    return Export("lines.csv", "floor.toml", cart_orders="2", speed="0.5")


def test_strings_may_spell_numbers_and_only_the_exports_own_search_is_limited_by_work(small):
    small.write_report("report.html", small.solve())
    assert "The same files and settings give the same figure." in Path("report.html").read_text()
    (request,) = small.requests
    assert (request.cart.orders, request.pace.speed, request.time_limit, request.work_limit) == (2, 0.5, None, None)
    request.time_limit = 0.1
    small.write_report("report.html", small.solve())
    assert "limited by time" in Path("report.html").read_text()


def test_remedies_name_keywords_and_not_flags(small, capsys):
    (result,) = Export("lines.csv", "floor.toml", speed=1, pickers=1, due="12:00").solve()
    for text in (result.warnings[0].message, capsys.readouterr().err):
        assert "`start_time" in text and "--" not in text


@pytest.mark.parametrize("name", ["lines.csv", "bins.csv", "link.csv"])
def test_no_file_that_was_read_is_overwritten(small, name):
    Path("link.csv").hardlink_to("lines.csv")
    before, results = Path(name).read_bytes(), small.solve()
    for write in (small.write_rows, small.write_report):
        with pytest.raises(InputError, match="would be overwritten"):
            write(name, results)
    assert Path(name).read_bytes() == before
