"""Figures and tables as text."""

from collections.abc import Iterable, Sequence

from ..schemas.errors import printable


def aligned(headers: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int, widest: int = 40) -> list[str]:
    """Lay a table out, with the first `text_columns` set left and the rest right."""
    from rich.cells import cell_len

    table = [[printable(cell, widest) for cell in row] for row in [headers, *rows]]
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    table.insert(1, ["-" * width for width in widths])
    lines = []
    for row in table:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [c + gap if i < text_columns else gap + c for i, (c, gap) in enumerate(zip(row, gaps, strict=True))]
        lines.append("  ".join(cells).rstrip())
    return lines


def length(distance: float, unit: str | None) -> str:
    return f"{distance:,.1f} {unit or ''}".rstrip()


def percent(share: float) -> str:
    return f"{round(share, 3) + 0.0:.1%}"


def capitalised(text: str) -> str:
    return text[0].upper() + text[1:]
