"""A look at an .xlsx file's XML, to find the sheets that would take too much memory to load."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

MOST_CELLS = 40_000_000  # In the rectangle from A1 to a sheet's last row and column, filled or not.
MOST_UNPACKED_BYTES = 2**31
_ALWAYS_LOADED, _MOST_EMPTY_TO_FILLED = 2_000_000, 100
_MOST_INDEX_BYTES, _CHUNK_BYTES = 2**24, 2**22
# A cell that has only a style closes its tag at once.
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]{0,200}?\br=["']([A-Z]{1,3})(\d{1,9})["'][^<>]{0,200}(?<!/)>""")


def oversized_sheets(content: bytes) -> dict[str, str]:
    """Say why each oversized sheet is so, by name. Raises ValueError if the whole file is too large or damaged."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(each.file_size for each in archive.infolist())
            if unpacked > MOST_UNPACKED_BYTES:
                raise ValueError(
                    f"it unpacks to {unpacked // 2**20:,} MB; the limit is {MOST_UNPACKED_BYTES // 2**20:,}"
                )
            causes = {name: _too_large(archive, part) for name, part in _sheet_parts(archive)}
    except Exception as error:  # A damaged archive raises errors of zipfile, zlib, the XML parser and more.
        raise ValueError(str(error)) from None
    return {name: cause for name, cause in causes.items() if cause}


def _sheet_parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """Yield each sheet's name and the path of its XML in the archive."""
    if "xl/workbook.xml" not in archive.namelist():
        return

    def elements(part: str) -> Iterator[dict[str, str]]:
        with archive.open(part) as file:
            root = ElementTree.fromstring(file.read(_MOST_INDEX_BYTES))
        return ({key.rpartition("}")[2]: value for key, value in each.items()} for each in root.iter())

    targets = {each["Id"]: each["Target"] for each in elements("xl/_rels/workbook.xml.rels") if "Id" in each}
    for each in elements("xl/workbook.xml"):
        if "sheetId" in each and each.get("id") in targets:
            part = posixpath.normpath(posixpath.join("/xl", targets[each["id"]])).lstrip("/")
            if part in archive.namelist():
                yield each["name"], part


def _too_large(archive: zipfile.ZipFile, part: str) -> str | None:
    """Say why a sheet is too large to load, or return None."""
    filled, rest = 0, b""
    lowest = rightmost = (b"A", b"1")
    with archive.open(part) as file:
        while chunk := file.read(_CHUNK_BYTES):
            whole, mark, unfinished = (rest + chunk).rpartition(b"<")
            cells, rest = _FILLED_CELL.findall(whole), (mark + unfinished)[:1000]
            filled += len(cells)
            lowest = max([lowest, *cells[-1:]], key=lambda cell: int(cell[1]))
            rightmost = max([rightmost, *dict(cells).items()], key=lambda cell: _column_number(cell[0]))
    spanned = int(lowest[1]) * _column_number(rightmost[0])
    if spanned <= min(MOST_CELLS, max(_ALWAYS_LOADED, _MOST_EMPTY_TO_FILLED * filled)):
        return None
    far = " and ".join(dict.fromkeys(b"".join(cell).decode() for cell in (rightmost, lowest)))
    if spanned > _MOST_EMPTY_TO_FILLED * filled:
        return f"it has only {filled:,} filled cells, but reaches out to {far}; clear what lies that far out"
    return f"it reaches to {far}, past the limit of {MOST_CELLS:,} cells; save it as CSV"


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1]))
