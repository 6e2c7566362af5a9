"""The temporary folder behind the page: the files that were given, and the work that runs on them."""

import asyncio
import itertools
import shlex
import shutil
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any, Literal

from ...files.notes import InputError
from ...schemas.errors import quoted
from . import work
from .choices import Choices
from .errand import Errand
from .fields import Question, said
from .floor_files import checked_floor

Slot = Literal["export", "stock", "crew", "bins"]  # What a table was given as.

MOST_UPLOAD_MB = 200
LAYOUT_KINDS = (".toml", ".json")
TABLE_KINDS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_SETTINGS = "settings.toml"
_OWN_NAMES = {_SETTINGS, work.REPORT, work.WORKBOOK, "floor-locations.csv"}
_LONGEST_STEM = 200  # In bytes.
_COMMAND_OF: dict[Question, str] = {"saving": "solve", "plan": "solve", "replay": "replay", "slotting": "slot"}
# Shown to the user, and never run.
_SAME_BY_COMMAND = f"pickroute {{}} {{}} --settings {_SETTINGS} --out {work.WORKBOOK} --report {work.REPORT}"


def safe_name(name: str, kinds: tuple[str, ...]) -> str:
    """The user's name for a file, with nothing that could lead out of the folder or pass for a flag."""
    stem, dot, suffix = name.rpartition(".")
    if (suffix := dot + suffix.lower()) not in kinds:
        raise InputError(f"{quoted(name)} cannot be used here. Its name must end in {', '.join(kinds)}.")
    stem = "".join(each if each.isprintable() and each not in '/\\:*?"<>|' else "_" for each in stem)
    return (stem.encode()[:_LONGEST_STEM].decode(errors="ignore").lstrip("-_. ") or "file") + suffix


class Workspace:
    def __init__(self, root: Path) -> None:
        self._root, self._numbers = root, itertools.count()
        self.folder = root / "files"  # Jobs work here, and know each file by its bare name.
        self.folder.mkdir()
        self.tables: dict[str, str] = {}  # Names in the folder, by slot.
        self._floor_files: list[str] = []  # The layout, and perhaps its table of locations.
        self.locations: Path | None = None  # A table that was sent ahead of the layout that names it.
        self.floor: dict[str, str] | None = None  # The layout's source, its drawing, and notes on it.
        self._floor_turn = asyncio.Lock()
        self._preview: Errand | None = None
        self.job: Errand | None = None
        self.command = ""

    def new_folder(self) -> Path:
        (folder := self._root / str(next(self._numbers))).mkdir()
        return folder

    async def received(self, name: str, chunks: AsyncIterator[bytes]) -> Path:
        """Store an upload by itself, so that one that breaks off replaces nothing."""
        path = self.new_folder() / name
        try:
            with path.open("wb") as file:
                async for chunk in chunks:
                    file.write(chunk)
        except BaseException:
            shutil.rmtree(path.parent)
            raise
        return path

    def put_table(self, slot: Slot, upload: Path) -> None:
        self.remove_table(slot)
        taken = {name.casefold() for name in (*self.tables.values(), *self._floor_files, *_OWN_NAMES)}
        name = upload.name
        while name.casefold() in taken:
            name = f"{slot}-{name}"
        self.tables[slot] = upload.replace(self.folder / name).name

    def remove_table(self, slot: str) -> None:
        if name := self.tables.pop(slot, None):
            (self.folder / name).unlink()

    async def put_layout(self, path: Path, source: str, notes: str = "") -> None:
        """Take a layout that lies in a folder of its own. A bad one leaves the earlier one in place."""
        async with self._floor_turn:
            try:
                drawing, files = await asyncio.to_thread(checked_floor, path)
                taken = {name.casefold() for name in (*self.tables.values(), work.WORKBOOK)}
                if clash := {file.name.casefold() for file in files[1:]} & taken:
                    raise InputError(f"another file is called {clash.pop()} too; rename one of them")
                for name in self._floor_files:
                    (self.folder / name).unlink()
                self._floor_files = [f"floor{path.suffix}", *(file.name for file in files[1:])]
                for file, name in zip(files, self._floor_files, strict=True):
                    file.replace(self.folder / name)
            except InputError as error:
                cause = said(error.note)
                raise InputError(cause.replace(str(path), source).replace(str(path.parent), ".")) from None
            finally:
                shutil.rmtree(path.parent)
        self.floor = {"source": source, "drawing": drawing, "notes": notes}

    async def import_layout(self, table: Path, given: dict[str, str]) -> None:
        """Make a layout from a table of bins or a grid. `given` has the fields that say how."""
        try:
            guesses = await Errand(table.parent, work.import_floor, table.name, given).result()
        except InputError:
            shutil.rmtree(table.parent)
            raise
        await self.put_layout(table.parent / work.IMPORTED, table.name, guesses)

    async def preview(self, choices: Choices) -> Any:
        """Return how the tables would be read. A new call cancels the earlier one, which then returns None."""
        if self._preview:
            self._preview.cancel()
        self._preview = Errand(self.folder, work.preview, choices.job, self._export(), choices.settings(self._files()))
        return await self._preview.result()

    def start(self, choices: Choices) -> None:
        if self.job and self.job.state == "running":
            raise InputError("A job is running. Cancel it, or wait for it.")
        export = self._export()
        if not self.floor:
            raise InputError("Give the floor first, in step 1.")
        if choices.job == "plan" and not (choices.values.get("pickers") or "crew" in self.tables):
            raise InputError("A plan needs the number of pickers, or a table of the crew.")
        settings = choices.settings(self._files())
        for name in (work.REPORT, work.WORKBOOK):
            (self.folder / name).unlink(missing_ok=True)
        (self.folder / _SETTINGS).write_text(choices.settings_text(self._files()), encoding="utf-8")
        self.command = _SAME_BY_COMMAND.format(_COMMAND_OF[choices.job], shlex.quote(export))
        self.job = Errand(self.folder, work.run_job, choices.job, export, settings)

    def downloads(self) -> list[str]:
        made = [work.REPORT, work.WORKBOOK, _SETTINGS] if self.job and self.job.state == "done" else []
        return [*made, *self._floor_files]

    def close(self) -> None:
        for errand in filter(None, (self.job, self._preview)):
            errand.cancel()

    def _export(self) -> str:
        if "export" not in self.tables:
            raise InputError("Give the order lines first, in step 2.")
        return self.tables["export"]

    def _files(self) -> dict[str, str]:
        return self.tables | dict(zip(["layout"], self._floor_files, strict=False))
