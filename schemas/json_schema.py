"""The messages' JSON Schema. A field's description is the docstring below it, which costs nothing at run time."""

import ast
import inspect
from itertools import pairwise
from typing import Any

import msgspec

from . import layout, request, result


def json_schema(message: type) -> dict[str, Any]:
    schema = msgspec.json.schema(message)
    describe_fields(schema["$defs"])
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def describe_fields(structs: dict[str, Any]) -> None:
    """Add a description to each property in the schemas of structs, which are given by name."""
    for module in (layout, request, result):
        for node in ast.parse(inspect.getsource(module)).body:
            if isinstance(node, ast.ClassDef) and node.name in structs:
                for field, text in _docstrings(node).items():
                    structs[node.name]["properties"][field]["description"] = text


def _docstrings(struct: ast.ClassDef) -> dict[str, str]:
    found = {}
    for pair in pairwise(struct.body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=field)), ast.Expr(value=ast.Constant(value=str(text))):
                found[field] = " ".join(text.split())
    return found
