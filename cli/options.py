"""The flags that solve, run and submit share."""

import dataclasses
import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, get_args

from typer import Argument, Option

from ..schemas.request import Algorithm

JsonFlag = Annotated[bool, Option("--json", help="Print one JSON object a line, for programs.")]
_ALGORITHMS = ", ".join(get_args(Algorithm))


@dataclasses.dataclass
class Options:
    file: Annotated[Path, Argument(help="Requests as JSON or JSON Lines; - for standard input.")]
    layout: Annotated[Path | None, Option(help="A layout file, for requests that only name their layout.")] = None
    algorithm: Annotated[Algorithm | None, Option(metavar="NAME", help=f"One of {_ALGORITHMS}.")] = None
    include_path: Annotated[bool, Option("--include-path", help="Add each walk's corner points.")] = False
    as_json: JsonFlag = False

    def overrides(self) -> dict[str, Any]:
        """The request fields that flags set."""
        given = {"algorithm": self.algorithm, "include_path": self.include_path or None}
        return {field: value for field, value in given.items() if value is not None}


def with_options(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `Options` in place of a command's first parameter."""
    shared = inspect.signature(Options).parameters
    _, *own = inspect.signature(command).parameters.values()

    @functools.wraps(command)
    def wrapper(**values: Any) -> None:
        command(Options(**{name: values.pop(name) for name in shared}), **values)

    parameters = [*shared.values(), *own]
    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
