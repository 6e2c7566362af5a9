"""Text as HTML, for the reports that have no script."""

from collections.abc import Iterable
from html import escape
from importlib.resources import files
from string import Template


def plain_page(name: str, **parts: str) -> str:
    """Fill the frame with the NAME.html and NAME.css of the package of that name. The parts are HTML already."""
    pages, styles = files(__package__) / "templates", files(__package__) / "assets"
    paths = pages / "plain.html", pages / f"{name}.html", styles / "report.css", styles / f"{name}.css"
    frame, body, *sheets = (path.read_text(encoding="utf-8") for path in paths)
    return Template(frame).substitute(parts, name=name, style="".join(sheets), body=Template(body).substitute(parts))


def each_as(form: str, texts: Iterable[str]) -> str:
    """Escape each text, and put it in the form's braces."""
    return "".join(form.format(escape(text)) for text in texts)
