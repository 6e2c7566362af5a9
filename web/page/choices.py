"""What the user has chosen on the page: as a job's settings, and as the file that says the same to the command."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from msgspec import Struct

from ...files.checking import settings_for
from ...files.column_choices import spelt_out
from ...files.settings import JobName, Settings
from ...files.settings_file import SettingsFile, settings_text
from .fields import FIELDS, FIELDS_OF, Question

Values = dict[str, bool | int | float | str]

JOB_OF: dict[Question, JobName] = {"saving": "plan", "plan": "plan", "replay": "replay", "slotting": "slot"}


class Choices(Struct, forbid_unknown_fields=True):
    job: Question
    values: Values
    columns: dict[str, str] = {}  # Headers by role.

    def __post_init__(self) -> None:
        if unknown := self.values.keys() - FIELDS.keys():
            raise ValueError(f"the page has no field {min(unknown)!r}")

    def settings(self, files: Mapping[str, str]) -> Settings:
        """Return the job's settings. `files` has the name of each file that was given, by its setting."""
        # As in the settings file, a role that this job has no use for is passed over.
        standing = SettingsFile(Path(), {}, list(spelt_out(self.columns)))
        return settings_for(JOB_OF[self.job], self._given(files), standing)

    def settings_text(self, files: Mapping[str, str]) -> str:
        return settings_text(self._given(files) | ({"column": self.columns} if self.columns else {}))

    def _given(self, files: Mapping[str, str]) -> dict[str, Any]:
        everything = self.values | dict(files)
        given = {name: everything[name] for name in FIELDS_OF[self.job] if name in everything}
        if "crew" in given:
            given.pop("pickers", None)
        if self.job == "saving" and "stock" in given:
            given["restock"] = True  # Past days did not all draw on today's stock.
        return given
