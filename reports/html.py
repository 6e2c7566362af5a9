"""HTML from the templates in `templates/`, in which all text is escaped unless it is `Markup`."""

import functools
from importlib.resources import files
from typing import Any

import jinja2
from markupsafe import Markup

from ..files.notes import counted


def rendered(template: str, /, **values: Any) -> str:
    return _environment().get_template(template).render(values)


def asset(name: str) -> Markup:
    """Return one of our own style sheets or scripts, to be put into a page as it is."""
    return Markup((files(__package__) / "assets" / name).read_text(encoding="utf-8"))


@functools.cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["asset"] = asset
    environment.filters |= {"counted": counted, "formatted": format}
    return environment
