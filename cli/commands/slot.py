"""slot: which items to move, and what that saves on days that the search has not seen."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import msgspec
import typer
from typer import Argument, Option

from ...files.causes import rejections_by_cause
from ...files.notes import InputError, Notes
from ...files.settings import Settings
from ...files.source import Source
from ..flags import Concurrency, QueueFlag, switch, with_settings
from ..running import check_outputs, chosen_runner
from ..terminal import Exit, note, print_table, say, write_line

if TYPE_CHECKING:
    from ...jobs.slotting.reading import History
    from ...jobs.slotting.study import Study

EPILOG = (
    "Example: pickroute slot examples/history.csv --layout examples/floor.toml --cart-orders 6 --moves 40 "
    "--speed 1 --minutes-per-move 4 --out moves.xlsx --report slotting.html"
)
_MOVES_SHOWN = 10


@with_settings("slot", work_limit="Rounds of search. Default: 1000 a line, and 20000000 or more.")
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
    from ...files.sheets.writing import write_table
    from ...jobs.slotting.reading import read_history
    from ...jobs.slotting.study import study
    from ...reports.slotting import summary
    from ...reports.slotting.page import report_page
    from ...reports.slotting.worklist import rows_of, tasks_of

    moves, minutes_per_move = settings.moves, settings.minutes_per_move
    if moves is None:
        raise InputError("say how many bins' contents you would move at most, such as --moves 50")
    history = read_history(Source(file), settings, notes)
    check_outputs(out, report, notes)
    for text in history.notes:
        note(text)
    with chosen_runner(concurrency, queue) as runner:
        runner.begin("Slotting")
        found = study(history, moves, runner.tick)
    for text in rejections_by_cause(found.rejected):
        note(f"Left out: {text.strip()}")
    if as_json:
        write_line(msgspec.json.encode(summary.as_data(history, found, minutes_per_move)))
    else:
        _print(history, found, minutes_per_move)
    if out:
        write_table(out, rows_of(tasks_of(found.moves, history.contents)), "Moves", history.delimiter)
        note(f"Wrote {out}")
    if report:
        page = report_page(Source(file).title, history, found, minutes_per_move)
        report.write_text(page, encoding="utf-8", newline="\n")
        note(f"Wrote {report}")
    raise typer.Exit(Exit.PARTIAL if found.rejected else Exit.OK)


def _print(history: "History", found: "Study", minutes_per_move: float | None) -> None:
    from ...reports.slotting import summary
    from ...reports.slotting.worklist import tasks_of

    say(f"{summary.counts(history)}.")
    if tasks := tasks_of(found.moves, history.contents):
        first = [x for x in tasks if x.step <= tasks[:_MOVES_SHOWN][-1].step][: 2 * _MOVES_SHOWN]
        say("")
        print_table(["Step", "Item", "From", "To"], [[str(x.step), x.skus, x.source, x.target] for x in first], 4)
        if len(first) < len(tasks):
            say(f"and {len(tasks) - len(first):,} more; --out lists them all.")
    if curve := summary.savings(found, minutes_per_move):
        header, *rows = summary.table(history, found, curve)
        say("")
        print_table(header, rows, text_columns=0)
    said = [summary.headline(found, curve), *summary.remarks(history, found, curve, minutes_per_move)]
    for text in ["", *said, "", "Assumed:", *(f"- {text}" for text in summary.assumptions(history, found))]:
        say(text)
