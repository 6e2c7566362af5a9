"""ui: the page in the browser."""

from pathlib import Path
from typing import Annotated

import msgspec
from typer import Option

from ...files.notes import Notes
from ...files.settings import JobName, Settings
from ...files.source import Source
from ..flags import JsonFlag, switch, with_settings
from ..terminal import as_flag, note, say, stop_on_hangup_and_sigterm
from .routing import File, Out, Report


def ui(
    port: Annotated[int | None, Option(metavar="N", min=1, max=65_535, help="The port; a free one by default.")] = None,
    print_only: Annotated[bool, switch("--print-only", "Print the address, and open no browser.")] = False,
) -> None:
    """Open a page in the browser that does it all without a terminal."""
    from ...web.page.server import serve_page

    def tell(address: str) -> None:
        say(address)
        note("The page is at that address, for you alone. Ctrl-C stops it, and deletes its copies of your files.")

    stop_on_hangup_and_sigterm()
    serve_page(port or 0, not print_only, tell)


@with_settings("plan")
def preview(
    settings: Settings,
    notes: Notes,
    file: File,
    job: Annotated[str, Option(metavar="NAME", help="saving, plan, replay or slotting.")] = "saving",
    to: Annotated[Path, Option(metavar="FILE", help="The JSON file to write.")] = Path("preview.json"),
    as_json: JsonFlag = False,
    out: Out = None,
    report: Report = None,
) -> None:
    """Write what the page shows of each table. It is hidden, and stays only for programs that came to call it."""
    from ...files.outputs import ready_to_write
    from ...jobs.preview import previews

    name: JobName = "replay" if job == "replay" else "slot" if job == "slotting" else "plan"
    tables = previews(name, Source(file), settings, notes, as_flag)
    ready_to_write(to, notes.files_read, "to").write_bytes(msgspec.json.encode(tables))
