"""Checking a form's fields, with what is wrong said in its writer's terms and not in those of types."""

import re
from difflib import get_close_matches
from typing import Any, TypeVar

import msgspec

from ..errors import ErrorCode, RequestError, invalid_layout, printable, quoted

T = TypeVar("T")

_KINDS = {
    "float": "a number",
    "int": "a whole number",
    "str": "text in quotation marks",
    "bool": "true or false",
    "array": "a list in [ ]",
    "object": "a group of fields",
}
_BOUNDS = {">": "above {}", ">=": "of {} or more", "<": "below {}", "<=": "of {} at most"}


def converted(fields: dict[str, Any], kind: type[T]) -> T:
    try:
        return msgspec.convert(fields, kind)
    except msgspec.ValidationError as error:
        text, _, place = str(error).partition(" - at `")
    path = place.partition("$")[2].rstrip("`").lstrip(".")
    steps = re.findall(r"[^.\[\]]+", path.replace("[...]", ".*"))
    described = _type_at(msgspec.inspect.type_info(kind), steps)
    if field := re.fullmatch("Object (contains unknown|missing required) field `(.*)`", text, re.DOTALL):
        path = f"{path}.{printable(field[2], 100)}".lstrip(".")
        raise invalid_layout(path, "this is needed" if "missing" in field[1] else _unknown(field[2], described))
    error_code = ErrorCode.TOO_LARGE if "of length <=" in text and "`str`" not in text else ErrorCode.INVALID_LAYOUT
    found = _value_at(fields, steps)
    cause = _needed(text, described) + (f", not {_shown(found)}" if isinstance(found, str | int | float) else "")
    raise RequestError(error_code, invalid_layout(path.replace("[...]", ""), cause).message)


def _choices(described: Any) -> list[Any]:
    return list(described.types) if isinstance(described, msgspec.inspect.UnionType) else [described]


def _type_at(described: Any, steps: list[str]) -> Any:
    for step in steps:
        inner = [
            field.type
            for each in _choices(described)
            for field in getattr(each, "fields", ())
            if field.encode_name == step
        ]
        inner += [getattr(each, "value_type" if step == "*" else "item_type", None) for each in _choices(described)]
        described = next(filter(None, inner), None)
    return described


def _value_at(value: Any, steps: list[str]) -> Any:
    for step in steps:
        if isinstance(value, list) and step.isdigit():
            value = value[int(step)]
        else:
            value = value.get(step) if isinstance(value, dict) else None
    return value


def _shown(value: str | float) -> str:
    return quoted(value) if isinstance(value, str) else printable(str(value).lower(), 30)


def _unknown(name: str, described: Any) -> str:
    known = [field.encode_name for each in _choices(described) for field in getattr(each, "fields", ())]
    nearest = get_close_matches(name[:100], known, 1)
    return f"there is no such field; {f'is it `{nearest[0]}`?' if nearest else 'those here are ' + ', '.join(known)}"


def _needed(text: str, described: Any) -> str:
    words = [f'"{value}"' for each in _choices(described) for value in getattr(each, "values", ())]
    if text.startswith("Invalid enum value") and words:
        return f"one of {', '.join(words)} is needed"
    if size := re.match(r"Expected `(\w+)` of (?:at least |at most )?length (<=|>=)? ?(\d+)", text):
        bound = {"<=": "at most ", ">=": "at least ", None: ""}[size[2]]
        thing = "character" if size[1] == "str" else "value"
        return f"{bound}{int(size[3]):,} {thing}{' is' if size[3] == '1' else 's are'} needed"
    if limit := re.match(r"Expected `(\w+)` ([<>]=?) (\S+)", text):
        return f"{_KINDS[limit[1]]} {_BOUNDS[limit[2]].format(f'{float(limit[3]):,.10g}')} is needed"
    if kinds := re.match(r"Expected `([\w |]+)`", text):
        named = [_KINDS[kind] for kind in kinds[1].split(" | ") if kind in _KINDS and not (kind == "str" and words)]
        return f"{' or '.join([*words, *named])} is needed"
    return printable(text)
