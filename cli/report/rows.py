"""The user's own rows, written back in walking order."""

import csv
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...schemas import Pick, Result
from ..jobs.job import Job
from ..tables.headers import plain
from ..tables.sheets import Number
from ..terminal import InputError
from .clock import clock
from .retracing import place_name

_MOST_EXCEL_ROWS = 1_048_576
_OF_A_PICK = ("id", "aisle", "y", "location", "sku", "quantity")
_PICK_FIELDS = ("request", "list or order", *_OF_A_PICK)
_PLAIN_NUMBER = re.compile(r"[-+]?\d[\d.,]*")
_ANY_FORMULA_START = re.compile("[-=+@\uff1d\uff0b\uff0d\uff20]")
_DELIMITER_BEFORE_FORMULA = re.compile(r'([,;\t])(?=[ "]{0,9}(?:[=@]|[-+](?![\d ])))')


def write_rows(path: Path, job: Job, results: Sequence[Result]) -> None:
    """Every row once: those that are routed first, then the rest with the reason."""
    rows = _rows(job, results)
    if path.suffix.lower() == ".xlsx":
        _write_workbook(path, list(rows))
        return
    own = job.lines.sheet.delimiter if job.lines else None
    delimiter = "\t" if path.suffix.lower() == ".tsv" else ";" if own == ";" else ","
    # The mark tells Excel that this is UTF-8.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerows([_inert(cell) for cell in row] for row in rows)


def _inert(cell: str) -> str:
    """An apostrophe before whatever a spreadsheet might run, also if it splits the file at another delimiter."""
    if not _ANY_FORMULA_START.search(cell):
        return cell
    if _ANY_FORMULA_START.match(cell.lstrip()) and not _PLAIN_NUMBER.fullmatch(cell.strip()):
        cell = "'" + cell
    return _DELIMITER_BEFORE_FORMULA.sub(r"\1'", cell)


def _write_workbook(path: Path, rows: list[Sequence[str]]) -> None:
    from xlsxwriter import Workbook

    if len(rows) > _MOST_EXCEL_ROWS:
        raise InputError(f"{path}: {len(rows):,} rows are more than Excel holds; write a .csv")
    with path.open("wb") as file, Workbook(file, {"constant_memory": True}) as book:
        sheet, bold = book.add_worksheet("Routes"), book.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(rows[0]) - 1, 14)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if type(cell) is Number:
                    sheet.write_number(r, c, float(cell))
                elif cell:
                    sheet.write_string(r, c, cell, None if r else bold)


def _rows(job: Job, results: Sequence[Result]) -> Iterator[Sequence[str]]:
    header = job.lines.sheet.header if job.lines else _PICK_FIELDS
    taken = set(map(plain, header))
    batched = any(result.batching for result in results)
    own = ["route", "sequence", *["tote"] * batched]
    own += ["bin", "take"] * any(request.stock is not None for request in job.requests)
    own += ["picker", "begins at", "ends at"] * any(request.pickers for request in job.requests)
    *before, after = (f"pickroute {name}" if name in taken else name for name in (*own, "note"))
    yield *before, *header, after

    for request, result in job.answered(results):
        for walk in job.walks(request, result):
            route = walk.route
            added = {"route": walk.name if job.lines else route.id}
            if route.picker is not None:
                added |= {
                    "picker": route.picker,
                    "begins at": clock(route.begins_at or 0),
                    "ends at": clock(route.ends_at or 0),
                }
            for step, pick in enumerate(walk.picks):
                added["sequence"], added["tote"] = (
                    Number(step + 1),
                    Number(route.sequence_totes[step]) if route.sequence_totes else "",
                )
                if route.takes:
                    added["bin"] = place_name(pick)
                    added["take"] = _taken(job, pick)
                yield (
                    *[added.get(name, "") for name in own],
                    *_cells(job, request.id, walk.orders[step] or walk.route.id, pick),
                    "",
                )
    for left in job.left_out(results):
        cells = _cells(job, left.request, left.owner, left.pick)
        yield *[""] * len(own), *cells[: len(header)], left.reason, *cells[len(header) :]


def _cells(job: Job, request_id: str, owner: str, pick: Pick) -> Sequence[str]:
    if job.lines:
        return job.lines.sheet.rows[int(pick.id)]
    values = (getattr(pick, name) for name in _OF_A_PICK)
    return request_id, owner, *(Number(f"{v:.15g}") if isinstance(v, float) else v or "" for v in values)


def _taken(job: Job, pick: Pick) -> str:
    if pick.quantity is not None:
        return Number(f"{pick.quantity:.15g}")
    return (job.lines and job.lines.cell(job.lines.sheet.rows[int(pick.id)], "quantity")) or Number(1)
