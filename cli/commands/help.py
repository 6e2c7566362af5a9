"""--help in the user's terms. Typer's own shows Python's types and the bounds of each number."""

from collections.abc import Callable
from typing import Any, TypeVar

import typer
from typer.core import TyperCommand, TyperGroup

F = TypeVar("F", bound=Callable[..., Any])

_MOST_FLAGS = 25  # A command with more shows only the common ones, unless --help-all is given.
_COMMON_FLAGS = [
    *("--layout", "--moves", "--bins", "--minutes-per-move", "--wave-minutes", "--skip-fewest", "--rush", "--wait"),
    "--queue",
    *("--table", "--out", "--report", "--settings", "--json", "--time-limit", "--help"),
    *("--cart-orders", "--cart-lines", "--cart-weight", "--cart-volume"),
    *("--pickers", "--crew", "--speed", "--seconds-per-line", "--due", "--start-time", "--hourly-cost"),
    *("--column", "--stock", "--sheet"),
]
_ALL_FLAGS = "--help-all"


class _PlainHelp:
    def format_options(self: Any, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        every = [each for each in self.get_params(ctx) if not getattr(each, "hidden", False)]
        is_cut = sum(each.param_type_name != "argument" for each in every) > _MOST_FLAGS and _ALL_FLAGS not in ctx.meta
        for parameter in _commonest(every) if is_cut else every:
            is_argument = parameter.param_type_name == "argument"
            title = "Arguments" if is_argument else parameter.rich_help_panel or "Options"
            term = parameter.metavar if is_argument else _flag(parameter)
            sections.setdefault(title, []).append((term, _explanation(parameter)))
        if is_cut:
            sections["Options"].append((_ALL_FLAGS, "Show every flag."))
        for title, rows in sections.items():
            with formatter.section(title):
                formatter.write_dl(rows)
        if isinstance(self, TyperGroup):
            self.format_commands(ctx, formatter)


def _commonest(parameters: list[Any]) -> list[Any]:
    arguments = [each for each in parameters if each.param_type_name == "argument"]
    return arguments + [each for flag in _COMMON_FLAGS for each in parameters if flag in each.opts]


def _flag(option: Any) -> str:
    names = ", ".join(sorted(option.opts, key=len))
    return names if option.is_flag else f"{names} {option.metavar}"


def _explanation(parameter: Any) -> str:
    has_default = parameter.default is not None and parameter.default is not False
    return f"{parameter.help} Default: {parameter.default}." if has_default else parameter.help


class _Command(_PlainHelp, TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if _ALL_FLAGS in args:
            ctx.meta[_ALL_FLAGS], args = True, ["--help"]
        return super().parse_args(ctx, args)


class _Group(_PlainHelp, TyperGroup):
    pass


class Commands(typer.Typer):
    """A group of commands. Each parameter that takes a value needs a `metavar`."""

    def __init__(self, help: str, **options: Any) -> None:
        super().__init__(cls=_Group, help=help, no_args_is_help=True, rich_markup_mode=None, **options)

    def command(self, name: str | None = None, **options: Any) -> Callable[[F], F]:
        return super().command(name, cls=_Command, **options)
