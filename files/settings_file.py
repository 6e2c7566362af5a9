"""The settings file: TOML in which a site says its floor, columns, carts and pace once, for every job."""

import datetime
import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..schemas.errors import quoted
from .column_choices import ROLES_WITH_A_SETTING, spelt_out
from .notes import InputError, Notes
from .settings import setting_types
from .source import Source
from .toml import read_toml

NEEDED = {bool: "true or false", int: "a whole number", float: "a number", str: "text in quotes"}
# Beside the settings, the file may hold any command's own flags. Only that command reads them.
OF_COMMANDS = """
    aisles_along aisles_in api_port cell code concurrency consumer data depot follow group host job json memory_mb out
    port print_only queue report rush save_layout table timeout to unit wait
""".split()  # noqa: SIM905


@dataclass(frozen=True)
class SettingsFile:
    path: Path
    values: dict[str, Any]  # As the file has them, by the settings' names.
    columns: list[str]  # As ROLE=HEADER.

    def place(self, name: str) -> str:
        return f"{self.path}: {quoted(name.replace('_', '-'))}"

    def value(self, name: str, kind: Any) -> Any:
        """Return a key's value, if it is of this kind. A path is taken from the file's own folder."""
        value = self.values[name]
        if kind is tuple:
            return [self._single(name, each, str) for each in (value if isinstance(value, list) else [value])]
        if kind not in (Source, Path):
            return self._single(name, value, kind)
        text = self._single(name, value, str)
        if any(letter < " " for letter in text):  # What TOML makes of the \t in "C:\tables".
            raise InputError(f"{self.place(name)} is {quoted(text)}. Put a path with backslashes in single quotes.")
        beside = self.path.parent / Path(text).expanduser()
        # For the service, a layout may be a registered name.
        return Path(text) if name == "layout" and not beside.suffix and not beside.exists() else beside

    def _single(self, name: str, value: Any, kind: type) -> Any:
        if kind is str and isinstance(value, datetime.date | datetime.time):
            return value.isoformat()
        if type(value) is not kind and (kind, type(value)) != (float, int):
            raise InputError(f"{self.place(name)} is {quoted(str(value))}, where {NEEDED[kind]} is needed")
        return value


def read_settings_file(source: Source, notes: Notes) -> SettingsFile:
    """Read the file, and refuse a key that no job or command knows."""
    file = SettingsFile(source.path, {}, [])
    known = [*setting_types(), *OF_COMMANDS, *(f"{role}_column" for role in ROLES_WITH_A_SETTING)]
    for key, value in read_toml(source, notes).items():
        name, place = key.removeprefix("--").replace("-", "_"), f"{source.path}: {quoted(key)}"
        if name not in known:
            raise InputError(f"{place} is no setting.{nearest_name(name, known).replace('_', '-')}")
        if name in file.values:
            raise InputError(f"{place} is given twice, in two spellings")
        if name.endswith("column"):
            role = name.removesuffix("column").rstrip("_")
            if not _are_headers(value, has_role=bool(role)):
                raise InputError(f'{place} needs headers in quotes, such as {role or "due"} = "Cut-off" under [column]')
            file.columns.extend(spelt_out(value, role))
        else:
            file.values[name] = value
    return file


def _are_headers(value: Any, has_role: bool) -> bool:
    if isinstance(value, dict):
        return all(_are_headers(each, has_role=True) for each in value.values())
    return all(isinstance(x, str) and (has_role or "=" in x) for x in (value if isinstance(value, list) else [value]))


def nearest_name(name: str, known: Iterable[str]) -> str:
    """Return a sentence that suggests the name that was meant, with a space before it; or nothing."""
    return "".join(f" Did you mean {quoted(each)}?" for each in difflib.get_close_matches(name[:100], known, 1))


def settings_text(values: Mapping[str, Any]) -> str:
    """Write a settings file with these values, given by the settings' names."""
    import tomlkit

    return tomlkit.dumps({name.replace("_", "-"): value for name, value in values.items()})
