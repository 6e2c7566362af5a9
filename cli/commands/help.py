"""--help in the user's terms. Typer's own shows Python's types and the bounds of each number."""

from collections.abc import Callable
from typing import Any, TypeVar

import typer
from typer.core import TyperCommand, TyperGroup

F = TypeVar("F", bound=Callable[..., Any])


class _PlainHelp:
    def format_options(self: Any, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if getattr(parameter, "hidden", False):
                continue
            is_argument = parameter.param_type_name == "argument"
            title = "Arguments" if is_argument else parameter.rich_help_panel or "Options"
            term = parameter.metavar if is_argument else _flag(parameter)
            sections.setdefault(title, []).append((term, _explanation(parameter)))
        for title, rows in sections.items():
            with formatter.section(title):
                formatter.write_dl(rows)
        if isinstance(self, TyperGroup):
            self.format_commands(ctx, formatter)


def _flag(option: Any) -> str:
    names = ", ".join(sorted(option.opts, key=len))
    return names if option.is_flag else f"{names} {option.metavar}"


def _explanation(parameter: Any) -> str:
    has_default = parameter.default is not None and parameter.default is not False
    return f"{parameter.help} Default: {parameter.default}." if has_default else parameter.help


class _Command(_PlainHelp, TyperCommand):
    pass


class _Group(_PlainHelp, TyperGroup):
    pass


class Commands(typer.Typer):
    """A group of commands. Each parameter that takes a value needs a `metavar`."""

    def __init__(self, help: str, **options: Any) -> None:
        super().__init__(cls=_Group, help=help, no_args_is_help=True, rich_markup_mode=None, **options)

    def command(self, name: str | None = None, **options: Any) -> Callable[[F], F]:
        return super().command(name, cls=_Command, **options)
