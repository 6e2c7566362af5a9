"""replay: past days, played from the times at which their orders came in."""

from pathlib import Path
from typing import Annotated

import msgspec
import typer
from typer import Argument, Option

from ...files.notes import Notes
from ...files.settings import Settings
from ...files.source import Source
from ...reports.writing import summary_lines
from ..flags import Concurrency, QueueFlag, switch, with_settings
from ..running import check_outputs, chosen_runner, write_outputs
from ..terminal import Exit, as_flag, say, write_line

EPILOG = (
    "Example: pickroute replay examples/arrivals.csv --layout examples/floor.toml --cart-orders 6 --pickers 2 "
    "--speed 1 --seconds-per-line 12 --column due=Cut-off --report replay.html"
)


@with_settings(
    "replay", layout="The layout file.", work_limit="Rounds of search for each plan. Default: 300000.", stock=None
)
def replay(
    settings: Settings,
    notes: Notes,
    file: Annotated[Path, Argument(metavar="FILE", help="Order lines with their arrival times: CSV, TSV or Excel.")],
    as_json: Annotated[bool, switch("--json", "Print the figures as one JSON object.")] = False,
    out: Annotated[Path | None, Option(metavar="FILE", help="Write each day's figures: .csv, .tsv or .xlsx.")] = None,
    report: Annotated[
        Path | None, Option(metavar="FILE", help="Write an HTML file with the backlog and the trips.")
    ] = None,
    concurrency: Concurrency = None,
    queue: QueueFlag = False,
) -> None:
    """Play past days again, to compare the site's way with ours."""
    from ...jobs.replaying.job import replayed
    from ...jobs.replaying.reading import read_days
    from ...reports.replay.data import as_data

    days = read_days(Source(file), settings, notes)
    check_outputs(out, report, notes)
    with chosen_runner(concurrency, queue) as runner:
        outcome = replayed(days, runner)
    if as_json:
        write_line(msgspec.json.encode(as_data(outcome, as_flag)))
    else:
        say(*summary_lines(outcome, as_flag))
    write_outputs(outcome, out, report)
    raise typer.Exit(Exit.PARTIAL if outcome.rejected else Exit.OK)
