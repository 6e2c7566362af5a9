"""Files for the tests of tables."""

import csv
import io

import xlsxwriter

from pickroute.files.checking import settings_for
from pickroute.files.notes import Notes
from pickroute.files.source import Source
from pickroute.jobs.routing.reading import read_job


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
