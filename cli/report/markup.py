"""Text as HTML, for the reports that have no script."""

from collections.abc import Iterable
from html import escape


def each_as(form: str, texts: Iterable[str]) -> str:
    """Escape each text, and put it in the form's braces."""
    return "".join(form.format(escape(text)) for text in texts)
