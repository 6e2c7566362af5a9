"""The temporary folder behind the page: the files that were given, and the commands that run on them."""

import asyncio
import itertools
import json
import re
import shlex
import shutil
from collections.abc import AsyncIterator
from pathlib import Path
from typing import Any, Literal

from ...files.floors.reading import TO_FILL_IN, fields_of, read_layout
from ...files.notes import InputError
from ...schemas.errors import quoted
from .choices import COMMAND_OF, Choices, settings_text
from .runs import Run

Slot = Literal["export", "stock", "crew", "bins"]  # What a table was given as.

MOST_UPLOAD_MB = 200
LAYOUT_KINDS = (".toml", ".json")
TABLE_KINDS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_SETTINGS, _REPORT, _WORKBOOK = "settings.toml", "report.html", "result.xlsx"
_OWN_NAMES = {_SETTINGS, _REPORT, _WORKBOOK, "floor-locations.csv"}


def safe_name(name: str, kinds: tuple[str, ...]) -> str:
    """The user's name for a file, with nothing that could lead out of the folder or pass for a flag."""
    stem, dot, suffix = name.rpartition(".")
    if (suffix := dot + suffix.lower()) not in kinds:
        raise InputError(f"{quoted(name)} cannot be used here. Its name must end in {', '.join(kinds)}.")
    return (re.sub(r"[^\w ()-]", "_", stem)[:50].strip("-_ ") or "file") + suffix


class Workspace:
    def __init__(self, root: Path) -> None:
        self._root, self._numbers = root, itertools.count()
        self.folder = root / "files"  # Commands work here, and know each file by its bare name.
        self.folder.mkdir()
        self.tables: dict[str, str] = {}  # Names in the folder, by slot.
        self._floor_files: list[str] = []  # The layout, and perhaps its table of locations.
        self.locations: Path | None = None  # A table that was sent ahead of the layout that names it.
        self.floor: dict[str, str] | None = None  # The layout's source, its drawing, and notes on it.
        self._floor_turn = asyncio.Lock()
        self._preview: Run | None = None
        self.job: Run | None = None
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
                drawing, files = await asyncio.to_thread(_checked, path)
                taken = {name.casefold() for name in (*self.tables.values(), _WORKBOOK)}
                if clash := {file.name.casefold() for file in files[1:]} & taken:
                    raise InputError(f"another file is called {clash.pop()} too; rename one of them")
                for name in self._floor_files:
                    (self.folder / name).unlink()
                self._floor_files = [f"floor{path.suffix}", *(file.name for file in files[1:])]
                for file, name in zip(files, self._floor_files, strict=True):
                    file.replace(self.folder / name)
            except InputError as error:
                raise InputError(str(error).replace(str(path), source).replace(str(path.parent), ".")) from None
            finally:
                shutil.rmtree(path.parent)
        self.floor = {"source": source, "drawing": drawing, "notes": notes}

    async def import_layout(self, table: Path, flags: list[str]) -> None:
        """Make a layout from a table of bins or a plan, as `layout import` does."""
        folder = table.parent
        run = Run(["layout", "import", table.name, "--out", "floor.toml", *flags], folder, folder / "logs")
        await run.finished()
        if run.state != "done":
            raise InputError(run.error)
        if TO_FILL_IN in fields_of(folder / "floor.toml").values():
            raise InputError(
                f"{table.name} has no x and y, so the distances are unknown. Describe the hall in the form."
            )
        await self.put_layout(folder / "floor.toml", table.name, run.notes)

    async def preview(self, choices: Choices) -> Any:
        """Return how the tables would be read. A new call cancels the earlier one, which then returns None."""
        if self._preview:
            self._preview.cancel()
        folder = self.new_folder()
        settings = self.folder / f"preview-{folder.name}.toml"
        settings.write_text(self._settings(choices), encoding="utf-8")
        arguments = ["preview", self._export(), "--settings", settings.name, "--job", choices.job]
        run = self._preview = Run([*arguments, "--to", str(folder / "preview.json")], self.folder, folder / "logs")
        try:
            await run.finished()
            if run.state == "failed":
                raise InputError(run.error.removeprefix(f"{settings.name}: "))
            return json.loads((folder / "preview.json").read_bytes()) if run.state == "done" else None
        finally:
            settings.unlink()
            shutil.rmtree(folder)

    def start(self, choices: Choices) -> None:
        if self.job and self.job.state == "running":
            raise InputError("A job is running. Cancel it, or wait for it.")
        export = self._export()
        if not self.floor:
            raise InputError("Give the floor first, in step 1.")
        if choices.job == "plan" and not (choices.values.pickers or "crew" in self.tables):
            raise InputError("A plan needs the number of pickers, or a table of the crew.")
        for name in (_REPORT, _WORKBOOK):
            (self.folder / name).unlink(missing_ok=True)
        (self.folder / _SETTINGS).write_text(self._settings(choices), encoding="utf-8")
        arguments = [COMMAND_OF[choices.job], export, "--settings", _SETTINGS, "--out", _WORKBOOK, "--report", _REPORT]
        self.command = shlex.join(["pickroute", *arguments])
        self.job = Run(arguments, self.folder, self.new_folder() / "logs")

    def downloads(self) -> list[str]:
        made = [_REPORT, _WORKBOOK, _SETTINGS] if self.job and self.job.state == "done" else []
        return [*made, *self._floor_files]

    def close(self) -> None:
        for run in filter(None, (self.job, self._preview)):
            run.cancel()

    def _export(self) -> str:
        if "export" not in self.tables:
            raise InputError("Give the order lines first, in step 2.")
        return self.tables["export"]

    def _settings(self, choices: Choices) -> str:
        return settings_text(choices, self.tables | dict(zip(["layout"], self._floor_files, strict=False)))


def _checked(layout: Path) -> tuple[str, list[Path]]:
    """Return a layout's drawing and its files. It may name only a table that lies beside it."""
    from ...reports.floors.drawing import floor_svg
    from ...reports.floors.samples import marks_for
    from ...solver import prepare
    from ...solver.facade import FloorPlan, locations_of

    files, table = [layout], fields_of(layout).get("locations")
    if isinstance(table, str):
        files += [file for file in layout.parent.iterdir() if file.name == table and file.suffix in TABLE_KINDS]
        if len(files) == 1:
            raise InputError(f"{layout} has its locations in {quoted(table)}. Drop both files together.")
    floor = prepare(read_layout(layout))
    plan = FloorPlan(floor)
    return floor_svg(plan, marks_for(plan, locations_of(floor), None)), files
