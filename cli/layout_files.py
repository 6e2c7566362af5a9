"""A layout from a file."""

from pathlib import Path

from ..schemas import Layout, RequestError, decode_layout
from .request_files import with_line_number
from .terminal import InputError
from .text import as_utf8, read_bytes


def read_layout(path: Path) -> Layout:
    """Read a layout and check all of it, so that its faults are reported once and with the file's name."""
    from ..solver import prepare

    content = as_utf8(path, read_bytes(path))
    try:
        layout = decode_layout(content)
        prepare(layout)
    except RequestError as error:
        raise InputError(f"{path}: {with_line_number(error.message, content).replace('$.layout', '$')}") from None
    return layout
