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
    for kind in ("csv", "html"):
        assert (tmp_path / f"ours.{kind}").read_bytes() == (tmp_path / f"theirs.{kind}").read_bytes()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [({"cart_order": 8}, "cart.orders"), ({"cart_orders": 0}, "cart.orders"), ({"out": "a.csv"}, "write_rows")],
)
def test_a_bad_keyword_is_named(flags, cause):
    with pytest.raises(InputError, match=cause):
        Export(*FILES, **flags)


def test_a_layout_file_is_read_in_full():
    assert len(read_layout(str(FILES[1])).aisles) == 12
