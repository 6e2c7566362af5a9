"""Outcomes for people: as text, as a workbook, and as HTML. Nothing here computes a figure. See docs/library.md."""

from .public import summary, write_report, write_rows

__all__ = ["summary", "write_report", "write_rows"]
