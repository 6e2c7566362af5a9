"""Files for the tests of tables."""

import csv
import io

import xlsxwriter

from pickroute.files.checking import settings_for
from pickroute.files.lines.reading import read_lines
from pickroute.files.notes import Notes
from pickroute.files.source import Source, source_of
from pickroute.jobs.columns import places_of
from pickroute.jobs.routing.reading import read_job
from support.commands import FLOOR


def workbook(rows, *other_sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "yyyy-mm-dd"}) as book:
        for sheet_rows in (*other_sheets, rows):
            sheet = book.add_worksheet()
            for r, row in enumerate(sheet_rows):
                sheet.write_row(r, 0, row)
    return content.getvalue()


def written(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines(keepends=True), delimiter="\t"))


def job_of(path, is_repeatable=False, **given):
    """The routing job that these settings make of a file."""
    return read_job(Source(path), settings_for("plan", given), Notes(), is_repeatable)


def lines_of(table, job="plan", **given):
    """The order lines in a text or a frame, on the tests' floor. Their notes are in `sheet.notes`."""
    settings, notes = settings_for(job, {"layout": FLOOR.encode(), **given}), Notes()
    source = source_of(table.encode() if isinstance(table, str) else table, "lines")
    return read_lines(source, settings, notes, places_of(settings, notes), job)


def with_orders(header, *rows):
    """A table that has these columns and rows, and an order and a bin for each row."""
    return "\n".join([f"Order;Bin;{header}", *(f"S{n};A1-0{n};{row}" for n, row in enumerate(rows, 1))])


def warned(lines):
    return [each.code for each in lines.sheet.notes.warnings]
