"""The OpenAPI document, from the calls and the messages' own structs."""

import re
from http import HTTPStatus
from importlib.metadata import version
from typing import Any

import msgspec
from litestar.handlers import HTTPRouteHandler

from ...schemas import Layout, Request, Result
from ...schemas.json_schema import describe_fields
from ...schemas.limits import MAX_NAME_LENGTH
from .bodies import MEDIA_TYPES
from .calls import CALLS, MOST_WAIT
from .refusals import Refusal

_REFERENCE = "#/components/schemas/{name}"
_ABOUT = (
    "Shortest walks for warehouse pickers. Every accepted request gets exactly one result. Bodies are JSON, or "
    f"{MEDIA_TYPES['msgpack']} with the same fields. An optional field may be null, which leaves it out."
)
_LAYOUT = {
    "aisles": [{"name": "A", "x": 0}, {"name": "B", "x": 3}],
    "cross_aisles": [0, 30],
    "depot": {"aisle": "A", "y": 0},
}
_PICKS = [{"id": "l1", "aisle": "A", "y": 12.5}, {"id": "l2", "aisle": "B", "y": 8.5}]
_ROUTE = {"id": "cart-1", "distance": 48, "optimal": True, "algorithm": "rectangular", "stages": 2}
EXAMPLES: dict[Any, Any] = {
    Layout: _LAYOUT,
    Request: {"id": "wave-17", "layout": _LAYOUT, "pick_lists": [{"id": "cart-1", "picks": _PICKS}]},
    Result: {
        "id": "wave-17",
        "status": "ok",
        "distance": 48,
        "routes": [_ROUTE | {"sequence": ["l1", "l2"]}],
        "rejected": [],
    },
    Refusal: {"error": {"code": "unknown_layout", "message": 'no layout is registered as "dc-east"'}},
}
_SHORT_FORM = {
    "type": "object",
    "title": "ShortForm",
    "description": "The fields of the file that `pickroute layout init` writes.",
    "examples": [{"aisles": "A..D", "aisle_spacing": 3, "bays": 20, "bay_width": 1.2, "pattern": "{aisle}-{bay}"}],
}
_WAIT = {
    "name": "wait",
    "in": "query",
    "description": f"Seconds to wait for the result. More than {MOST_WAIT} count as that.",
    "schema": {"type": "number", "minimum": 0, "default": 0},
}
_HEADERS = {202: "Location", 503: "Retry-After"}


def document() -> dict[str, Any]:
    kinds = list({kind: 0 for each in CALLS for kind in (each.opt.get("body"), *each.opt["answers"].values()) if kind})
    references, structs = msgspec.json.schema_components(kinds, ref_template=_REFERENCE)
    describe_fields(structs)
    schemas = dict(zip(kinds, references, strict=True))
    paths: dict[str, dict[str, Any]] = {}
    for call in CALLS:
        (path,), (method,) = call.paths, call.http_methods
        paths.setdefault(path.replace(":str", ""), {})[method.lower()] = _operation(call, path, schemas)
    return {
        "openapi": "3.1.0",
        "info": {"title": "pickroute", "version": version("pickroute"), "description": _ABOUT},
        "paths": paths,
        "security": [{"token": []}],
        "components": {
            "schemas": _for_generators(structs) | {"ShortForm": _SHORT_FORM},
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _operation(call: HTTPRouteHandler, path: str, schemas: dict[Any, Any]) -> dict[str, Any]:
    def content(kind: Any) -> dict[str, Any]:
        example = {"example": EXAMPLES[kind]} if kind in EXAMPLES else {}
        return {MEDIA_TYPES["json"]: {"schema": schemas[kind], **example}}

    text = {"type": "string", "minLength": 1, "maxLength": MAX_NAME_LENGTH}
    parameters = [
        {"name": name, "in": "path", "required": True, "description": "Percent-encoded.", "schema": text}
        for name in re.findall(r"{(\w+)", path)
    ]
    answers = call.opt["answers"] | ({} if call.opt.get("is_open") else {401: Refusal, 503: Refusal})
    responses: dict[str, dict[str, Any]] = {}
    for status, kind in sorted((answers | ({400: Refusal} if parameters else {})).items()):
        response = responses[str(status)] = {"description": HTTPStatus(status).phrase}
        if kind:
            response["content"] = content(kind)
        if status in _HEADERS:
            response["headers"] = {_HEADERS[status]: {"schema": {"type": "string"}}}
    operation: dict[str, Any] = {
        "operationId": call.handler_name,
        "summary": call.fn.__doc__,
        "parameters": [*parameters, _WAIT] if call.opt.get("waits") else parameters,
        "responses": responses,
    }
    if call.opt.get("is_open"):
        operation["security"] = []
    if kind := call.opt.get("body"):
        body = content(kind)
        if kind is Layout:
            body[MEDIA_TYPES["json"]]["schema"] = {
                "anyOf": [schemas[kind], {"$ref": _REFERENCE.format(name="ShortForm")}]
            }
        operation["requestBody"] = {"required": True, "content": body}
    return operation


def _for_generators(schema: Any) -> Any:
    """Rewrite a schema for client generators: pairs become arrays, and each enum gets a type."""
    if isinstance(schema, list):
        return [_for_generators(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    schema = {name: _for_generators(each) for name, each in schema.items() if (name, each) != ("default", [])}
    if "prefixItems" in schema:
        schema["items"] = schema.pop("prefixItems")[0]
    if "enum" in schema:
        schema["type"] = "string"
    return schema
