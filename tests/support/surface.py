"""The public surface of the installed package, as plain data that two releases can be compared by."""

import dataclasses
import enum
import importlib
import inspect

import msgspec
import typer.main

from pickroute.cli.app import app
from pickroute.schemas import Layout, Request, Result

PACKAGES = [
    "pickroute.schemas",
    "pickroute.solver",
    "pickroute.worker",
    "pickroute.jobs",
    "pickroute.reports",
    "pickroute.cli",
]
OPAQUE = ["Floor"]  # The manual says that its attributes are not public.


def parameters(function):
    """Those that can be given by position are kept in order, and the others by name."""
    by_position, by_name = [], {}
    for each in inspect.signature(function).parameters.values():
        default = "required" if each.default is each.empty else repr(each.default)
        if each.kind is each.KEYWORD_ONLY:
            by_name[each.name] = default
        else:
            by_position.append(f"{each.name} = {default}")
    return {"by position": by_position, "by name": by_name}


def described(thing):
    if not inspect.isclass(thing):
        return parameters(thing)
    if issubclass(thing, enum.Enum):
        return {member.name: member.value for member in thing}
    members = {name: member for name, member in vars(thing).items() if not name.startswith("_")}
    found = {name: "property" for name, member in members.items() if isinstance(member, property)}
    found |= {name: parameters(getattr(thing, name)) for name in members if inspect.isroutine(getattr(thing, name))}
    if issubclass(thing, tuple):
        found["length"] = len(thing._fields)  # Programs unpack it, so it cannot grow.
    if issubclass(thing, msgspec.Struct):
        found["fields"] = list(thing.__struct_fields__)  # Stored digests depend on their order.
    if dataclasses.is_dataclass(thing):
        return found | {"fields": [each.name for each in dataclasses.fields(thing) if not each.name.startswith("_")]}
    if issubclass(thing, Exception):
        found["caught as"] = {base.__name__: True for base in thing.__mro__}
        return found | ({"()": parameters(thing.__init__)} if "__init__" in vars(thing) else {})
    return found | {"()": parameters(thing)}


def names():
    packages = {name: importlib.import_module(name) for name in PACKAGES}
    return {
        f"{name}.{each}": {} if each in OPAQUE else described(getattr(package, each))
        for name, package in packages.items()
        for each in package.__all__
    }


def commands(command=None, path="pickroute"):
    command = command or typer.main.get_command(app)
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    flags = {
        flag: "required" if each.required else "switch" if each.is_flag else "repeatable" if each.multiple else "value"
        for each in command.params
        if each not in arguments
        for flag in each.opts
    }
    in_order = [f"{each.name} = {'required' if each.required else 'optional'}" for each in arguments]
    found = {path: {"arguments": in_order, "flags": flags}}
    for name, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{path} {name}")
    return found


def accepted(schema):
    """The kinds of value that a field takes, and the words where it takes only some."""
    if "anyOf" in schema:
        return {kind: True for each in schema["anyOf"] for kind in accepted(each)}
    kinds = schema.get("enum") or [schema.get("type") or schema["$ref"].rpartition("/")[2]]
    return dict.fromkeys(kinds, True)


def messages():
    _, structs = msgspec.json.schema_components([Request, Layout, Result])
    return {
        name: {
            field: {"takes": accepted(schema), "is": "required" if field in struct["required"] else "optional"}
            for field, schema in struct["properties"].items()
        }
        for name, struct in structs.items()
    }


def metrics(text):
    """From what a worker's port serves: each metric's kind, and its labels' values."""
    from prometheus_client.parser import text_string_to_metric_families

    found = {}
    for family in text_string_to_metric_families(text):
        labels = {f"{name}={value}": True for each in family.samples for name, value in each.labels.items()}
        found[family.name] = {"kind": family.type, "labels": labels}
    return found


def breaks(released, today, path=""):
    """Where today's surface has less than the released one, or demands more."""
    if isinstance(released, dict) and isinstance(today, dict):
        for name, value in released.items():
            if name in today:
                yield from breaks(value, today[name], f"{path}/{name}")
            else:
                yield f"{path}/{name} is gone"
        for name in today.keys() - released.keys():
            if "required" in (today[name], isinstance(today[name], dict) and today[name].get("is")):
                yield f"{path}/{name} is new and required"
    elif isinstance(released, list) and isinstance(today, list):
        kept, added = today[: len(released)], today[len(released) :]
        if kept != released or any(each.endswith("= required") for each in added):
            yield f"{path} was {released} and is {today}"
    elif released != today:
        yield f"{path} was {released} and is {today}"
