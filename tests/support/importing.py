"""The import of a floor without the command, whose drawing takes most of its time."""

import tempfile
from pathlib import Path

import msgspec

from pickroute.files.floors.importing.importer import ImportChoices, import_layout
from pickroute.files.floors.reading import read_layout
from pickroute.files.notes import Notes
from pickroute.files.settings import Settings
from pickroute.files.source import Source


def layout_from(content, name="site.csv", **choices):
    """Return the layout as it is read back from its file, in the form that requests take. None for a form to finish."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "floor.toml")
        imported = import_layout(Source(Path(name), content), out, ImportChoices(**choices), Settings(), Notes())
        return imported.layout and msgspec.json.decode(msgspec.json.encode(read_layout(Source(out), Notes())))
