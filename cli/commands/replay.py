"""replay: past days, played from the times at which their orders came in."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import msgspec
import typer
from typer import Argument, Option

from ...files.causes import rejections_by_cause
from ...files.notes import Notes
from ...files.settings import Settings
from ...files.source import Source
from ..flags import Concurrency, QueueFlag, switch, with_settings
from ..running import check_outputs, chosen_runner
from ..terminal import Exit, note, print_table, say, write_line

if TYPE_CHECKING:
    from ...jobs.replaying.figures import Played
    from ...jobs.replaying.reading import History

EPILOG = (
    "Example: pickroute replay examples/arrivals.csv --layout examples/floor.toml --cart-orders 6 --pickers 2 "
    "--speed 1 --seconds-per-line 12 --column due=Cut-off --report replay.html"
)


@with_settings("replay", work_limit="Rounds of search for each plan. Default: 300000.", stock=None)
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
    from ...files.sheets.writing import write_table
    from ...jobs.replaying import job
    from ...jobs.replaying.reading import read_history
    from ...reports.replay import summary
    from ...reports.replay.page import report_page

    history = read_history(Source(file), settings, notes)
    check_outputs(out, report, notes)
    for text in rejections_by_cause(history.rejected):
        note(f"Left out: {text.strip()}")
    with chosen_runner(concurrency, queue) as runner:
        runner.begin("Replaying")
        days = job.replay(history, runner.tick, concurrency, fewest=not settings.skip_fewest)
    if as_json:
        write_line(msgspec.json.encode(summary.as_data(history, days)))
    else:
        _print(history, days)
    for text in summary.warnings(history, days):
        note(f"Warning: {text}")
    if out:
        write_table(out, summary.rows_by_day(days), "Replay", None)
        note(f"Wrote {out}")
    if report:
        report.write_text(report_page(Source(file).title, history, days), encoding="utf-8", newline="\n")
        note(f"Wrote {report}")
    raise typer.Exit(Exit.PARTIAL if history.rejected else Exit.OK)


def _print(history: "History", days: list["Played"]) -> None:
    from ...reports.replay import summary

    say(f"{summary.counts(days)}.")
    header, *rows = summary.table(days, history.planner.layout.unit)
    print_table(header, rows, text_columns=1)
    assumed = [f"- {text}" for text in summary.assumptions(history, days)]
    for text in ["", summary.headline(days), *summary.remarks(days), "", "Assumed:", *assumed]:
        say(text)
