"""A decorator for commands that take only some of the shared flags."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from ...files.settings import Options, with_options

Command = Callable[..., None]


def with_some_options(shared: str, reworded: Mapping[str, Any]) -> Callable[[Command], Command]:
    """Show the fields of `Options` that `shared` names, and those that `reworded` annotates anew."""
    fields = inspect.signature(Options).parameters
    kept = {*shared.split(), *reworded, *(name for name in fields if name.endswith("_column"))}
    defaults = {name: field.default for name, field in fields.items()}

    def decorate(command: Command) -> Command:
        with_all = with_options(command)
        shown = [
            each.replace(annotation=reworded.get(name, each.annotation))
            for name, each in inspect.signature(with_all).parameters.items()
            if name in kept or name not in fields
        ]

        def wrapper(**values: Any) -> None:
            with_all(**defaults | values)

        wrapper.__name__, wrapper.__doc__ = command.__name__, command.__doc__
        wrapper.__signature__ = inspect.Signature(shown)  # type: ignore[attr-defined]
        wrapper.__annotations__ = {each.name: each.annotation for each in shown}
        return wrapper

    return decorate
