"""slot: which items to move, and what that saves on days that the search has not seen."""

from pathlib import Path
from typing import Annotated

import msgspec
import typer
from typer import Argument, Option

from ...files.notes import Notes
from ...files.settings import Settings
from ...files.source import Source
from ..flags import Concurrency, QueueFlag, switch, with_settings
from ..running import check_outputs, chosen_runner, write_outputs
from ..terminal import Exit, as_flag, say, write_line

EPILOG = (
    "Example: pickroute slot examples/history.csv --layout examples/floor.toml --cart-orders 6 --moves 40 "
    "--speed 1 --minutes-per-move 4 --out moves.xlsx --report slotting.html"
)


@with_settings(
    "slot", layout="The layout file.", work_limit="Rounds of search. Default: 1000 a line, and 20000000 or more."
)
def slot(
    settings: Settings,
    notes: Notes,
    file: Annotated[Path, Argument(metavar="FILE", help="Past order lines with their dates: CSV, TSV or Excel.")],
    as_json: Annotated[bool, switch("--json", "Print the moves and the figures as one JSON object.")] = False,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="Write the moves, best first: .csv, .tsv or .xlsx.")
    ] = None,
    report: Annotated[
        Path | None, Option(metavar="FILE", help="Write an HTML file with the saving and heat maps.")
    ] = None,
    concurrency: Concurrency = None,
    queue: QueueFlag = False,
) -> None:
    """Find which items to move, and measure the saving on later days."""
    from ...jobs.slotting.reading import read_history
    from ...jobs.slotting.study import studied
    from ...reports.slotting.summary import as_data, summary_lines

    history = read_history(Source(file), settings, notes)
    check_outputs(out, report, notes)
    with chosen_runner(concurrency, queue) as runner:
        study = studied(history, runner)
    if as_json:
        write_line(msgspec.json.encode(as_data(study, as_flag)))
    else:
        say(*summary_lines(study, as_flag))
    write_outputs(study, out, report)
    raise typer.Exit(Exit.PARTIAL if study.rejected else Exit.OK)
