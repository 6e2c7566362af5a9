import io
import zipfile

import pytest
import xlsxwriter

from pickroute.files.sheets import workbook_size


def with_a_far_cell(cell, sheet_name):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheets = {name: book.add_worksheet(name) for name in ("Lines", "Notes")}
        sheets["Lines"].write_column(0, 0, ["Bin", "A1-02"])
        sheets[sheet_name].write(cell, "oops")
    return content.getvalue()


@pytest.mark.parametrize("cell", ["XFD4000", "XFD1048576", "Z900000"])
@pytest.mark.slow
def test_a_far_cell_is_named_before_the_sheet_is_loaded(solve_table, cell):
    done = solve_table(with_a_far_cell(cell, "Lines"), name="lines.xlsx")
    assert (done.status, cell in done.notes) == (2, True)


def test_a_far_cell_on_another_sheet_costs_only_a_note(solve_table):
    done = solve_table(with_a_far_cell("XFD1048576", "Notes"), name="lines.xlsx")
    assert (done.routes, "XFD1048576" in done.notes) == ({"all": (4, [2])}, True)


@pytest.mark.slow
def test_a_far_cell_that_the_first_look_misses_still_ends_in_a_message(solve_table):
    """Cells need not give their own address."""
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(with_a_far_cell("XFD1048576", "Lines"))) as old,
        zipfile.ZipFile(content, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'<c r="XFD1048576"', b"<c/>" * 16383 + b"<c"))
    done = solve_table(content.getvalue(), name="lines.xlsx")
    assert (done.status, "too large" in done.notes) == (2, True)


def test_a_workbook_that_unpacks_to_too_much_is_refused_unread(solve_table, monkeypatch):
    monkeypatch.setattr(workbook_size, "MOST_UNPACKED_BYTES", 1000)
    assert "unpacks to" in solve_table(with_a_far_cell("B1", "Notes"), name="lines.xlsx").notes
