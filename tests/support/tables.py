"""Files for the tests of tables."""

import csv
import io

import xlsxwriter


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
