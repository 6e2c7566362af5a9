"""replay: past days, played from the times at which their orders came in."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import msgspec
import typer
from typer import Argument, Option

from ...files.causes import rejections_by_cause
from ...files.settings import Options, switch
from ...schemas.limits import MAX_MARGIN
from ..terminal import Exit, note, print_table, progress_by_share, say, tell_of_compiling, write_line
from .service import Concurrency
from .some_options import with_some_options

if TYPE_CHECKING:
    from ...jobs.replaying.figures import Played
    from ...jobs.replaying.reading import History

EPILOG = (
    "Example: pickroute replay examples/arrivals.csv --layout examples/floor.toml --cart-orders 6 --pickers 2 "
    "--speed 1 --seconds-per-line 12 --column due=Cut-off --report replay.html"
)
_STEPS = 1000
_SHARED = """
    settings seed cart_orders cart_lines cart_weight cart_volume speed seconds_per_line seconds_per_route pickers
    crew due start_time column rank_order rank_descending date_order start end sheet encoding
"""
_REWORDED = {
    "file": Annotated[Path, Argument(metavar="FILE", help="Order lines with their arrival times: CSV, TSV or Excel.")],
    "layout": Annotated[Path | None, Option(metavar="FILE", help="The layout file.")],
    "as_json": Annotated[bool, switch("--json", "Print the figures as one JSON object.", None)],
    "out": Annotated[Path | None, Option(metavar="FILE", help="Write each day's figures: .csv, .tsv or .xlsx.")],
    "report": Annotated[Path | None, Option(metavar="FILE", help="Write an HTML file with the backlog and the trips.")],
    "work_limit": Annotated[
        int | None, Option(metavar="N", min=1, max=10**9, help="Rounds of search for each plan. Default: 300000.")
    ],
    "stock": Annotated[Path | None, Option(metavar="FILE", hidden=True)],  # Taken only to say why it cannot be used.
}


@with_some_options(_SHARED, _REWORDED)
def replay(
    options: Options,
    wave_minutes: Annotated[
        int | None,
        Option(metavar="N", min=1, max=1440, help="How often you release work, if the file has no waves."),
    ] = None,
    skip_fewest: Annotated[
        bool, switch("--skip-fewest", "Do not seek the fewest pickers, which takes most of the time.", None)
    ] = False,
    concurrency: Concurrency = None,
    margin: Annotated[
        float | None,
        Option(metavar="X", min=1, max=MAX_MARGIN, help="Allow for orders X times as fast as forecast. Default: 1.33."),
    ] = None,
) -> None:
    """Play past days again, to compare the site's way with ours."""
    from ...jobs.replaying import job
    from ...jobs.replaying.reading import read_history
    from ...reports.plan.rows import write_table
    from ...reports.replay import summary
    from ...reports.replay.page import report_page
    from ...solver.facade import on_first_compile, prune, while_compiling

    while_compiling(tell_of_compiling)
    on_first_compile(prune)
    history = read_history(options, wave_minutes, margin)
    for text in rejections_by_cause(history.rejected):
        note(f"Left out: {text.strip()}")
    with progress_by_share("Replaying", _STEPS) as tick:
        days = job.replay(history, tick, concurrency, fewest=not skip_fewest)
    if options.as_json:
        write_line(msgspec.json.encode(summary.as_data(history, days)))
    else:
        _print(history, days)
    for text in summary.warnings(history, days):
        note(f"Warning: {text}")
    if options.out:
        write_table(options.out, summary.rows_by_day(days), "Replay", None)
        note(f"Wrote {options.out}")
    if options.report:
        options.report.write_text(report_page(options.name, history, days), encoding="utf-8", newline="\n")
        note(f"Wrote {options.report}")
    raise typer.Exit(Exit.PARTIAL if history.rejected else Exit.OK)


def _print(history: "History", days: list["Played"]) -> None:
    from ...reports.replay import summary

    say(f"{summary.counts(days)}.")
    header, *rows = summary.table(days, history.planner.layout.unit)
    print_table(header, rows, text_columns=1)
    assumed = [f"- {text}" for text in summary.assumptions(history, days)]
    for text in ["", summary.headline(days), *summary.remarks(days), "", "Assumed:", *assumed]:
        say(text)
