"""Finding the wrongly typed field of a message that was built in Python, where no decoder has checked it.

The search is slow, so it runs only once something has failed.
"""

import functools
from collections.abc import Iterable, Iterator
from typing import Any

from msgspec import inspect

from .errors import ErrorCode, RequestError, printable

_MOST_SHOWN = 60
_ACCEPTED: dict[type[inspect.Type], tuple[type, ...]] = {
    inspect.NoneType: (type(None),),
    inspect.BoolType: (bool,),
    inspect.IntType: (int,),
    inspect.FloatType: (float, int),
    inspect.StrType: (str,),
    inspect.ListType: (list, tuple),
    inspect.TupleType: (tuple, list),
    inspect.DictType: (dict,),
}
_type_info = functools.cache(inspect.type_info)


def check_types(value: Any, kind: type, code: ErrorCode, path: str = "$") -> None:
    """Raise a `RequestError` that names the first field whose type is not the schema's."""
    if cause := next(_wrong_types(value, _type_info(kind), path), None):
        raise RequestError(code, cause)


def _wrong_types(value: Any, expected: inspect.Type, path: str) -> Iterator[str]:
    if getattr(value, "shape", None) == ():  # One of NumPy's numbers.
        value = value.item()
    choices = expected.types if isinstance(expected, inspect.UnionType) else (expected,)
    kind = next((choice for choice in choices if _accepts(choice, value)), None)
    if kind is None:
        yield f"Expected `{' | '.join(map(_name_of, choices))}`, got {_described(value)} - at `{path}`"
        return
    for part, part_kind, step in _parts(value, kind):
        yield from _wrong_types(part, part_kind, path + step)


def _accepts(kind: inspect.Type, value: Any) -> bool:
    if isinstance(kind, inspect.StructType):
        return isinstance(value, kind.cls)
    if isinstance(kind, inspect.LiteralType):
        return isinstance(value, str | int) and value in kind.values
    return isinstance(value, _ACCEPTED.get(type(kind), object))


def _parts(value: Any, kind: inspect.Type) -> Iterable[tuple[Any, inspect.Type, str]]:
    """Each field or element of a value, with its type and its step in a path."""
    match kind:
        case inspect.StructType():
            given = ((getattr(value, field.name), field) for field in kind.fields)
            return ((part, field.type, f".{field.name}") for part, field in given if part is not field.default)
        case inspect.ListType():
            return ((part, kind.item_type, f"[{index}]") for index, part in enumerate(value))
        case inspect.TupleType():
            return zip(value, kind.item_types, (f"[{index}]" for index in range(len(value))), strict=False)
        case inspect.DictType():
            return ((part, kind.value_type, f"[{printable(repr(key), _MOST_SHOWN)}]") for key, part in value.items())
    return ()


def _name_of(kind: inspect.Type) -> str:
    if isinstance(kind, inspect.StructType):
        return kind.cls.__name__
    if isinstance(kind, inspect.LiteralType):
        return " | ".join(map(repr, kind.values))
    return "None" if isinstance(kind, inspect.NoneType) else _ACCEPTED[type(kind)][0].__name__


def _described(value: Any) -> str:
    if value is None:
        return "`None`"
    shown = f" {printable(repr(value), _MOST_SHOWN)}" if isinstance(value, str | float) else ""
    return f"`{type(value).__name__}`{shown}"
