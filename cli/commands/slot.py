"""slot: which items to move, and what that saves on days that the search has not seen."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import msgspec
import typer
from typer import Argument, Option

from ...files.causes import rejections_by_cause
from ...files.notes import InputError
from ...files.settings import Options, switch
from ..terminal import Exit, note, print_table, progress_by_share, say, tell_of_compiling, write_line
from .some_options import with_some_options

if TYPE_CHECKING:
    from ...jobs.slotting.reading import History
    from ...jobs.slotting.study import Study

EPILOG = (
    "Example: pickroute slot examples/history.csv --layout examples/floor.toml --cart-orders 6 --moves 40 "
    "--speed 1 --minutes-per-move 4 --out moves.xlsx --report slotting.html"
)
MOST_MOVES = 10_000
_STEPS, _MOVES_SHOWN = 100, 10
_SHARED = """
    settings seed time_limit cart_orders cart_lines cart_weight cart_volume split_orders speed seconds_per_line
    seconds_per_route column rank_order rank_descending date_order start end sheet encoding
"""
_REWORDED = {
    "file": Annotated[Path, Argument(metavar="FILE", help="Past order lines with their dates: CSV, TSV or Excel.")],
    "layout": Annotated[Path | None, Option(metavar="FILE", help="The layout file.")],
    "as_json": Annotated[bool, switch("--json", "Print the moves and the figures as one JSON object.", None)],
    "out": Annotated[Path | None, Option(metavar="FILE", help="Write the moves, best first: .csv, .tsv or .xlsx.")],
    "report": Annotated[Path | None, Option(metavar="FILE", help="Write an HTML file with the saving and heat maps.")],
    "work_limit": Annotated[
        int | None,
        Option(metavar="N", min=1, max=10**9, help="Rounds of search. Default: 1000 a line, and 20000000 or more."),
    ],
}


@with_some_options(_SHARED, _REWORDED)
def slot(
    options: Options,
    moves: Annotated[
        int | None, Option(metavar="N", min=1, max=MOST_MOVES, help="The most bins' contents to move. A swap is two.")
    ] = None,
    bins: Annotated[Path | None, Option(metavar="FILE", help="A table of bins: location, kind and empty.")] = None,
    minutes_per_move: Annotated[
        float | None,
        Option(metavar="MINUTES", min=0, max=10**6, help="For the days to pay back.", rich_help_panel="Time"),
    ] = None,
) -> None:
    """Find which items to move, and measure the saving on later days."""
    from ...jobs.slotting.reading import read_history
    from ...jobs.slotting.study import study
    from ...reports.plan.rows import write_table
    from ...reports.slotting import summary
    from ...reports.slotting.page import report_page
    from ...reports.slotting.worklist import rows_of, tasks_of
    from ...solver.facade import on_first_compile, prune, while_compiling

    if moves is None:
        raise InputError("say how many bins' contents you would move at most, such as --moves 50")
    if math.isnan(minutes_per_move or 0):
        raise InputError("--minutes-per-move: a number is needed")
    while_compiling(tell_of_compiling)
    on_first_compile(prune)
    history = read_history(options, bins)
    for text in history.notes:
        note(text)
    with progress_by_share("Slotting", _STEPS) as tick:
        found = study(history, moves, tick)
    for text in rejections_by_cause(found.rejected):
        note(f"Left out: {text.strip()}")
    if options.as_json:
        write_line(msgspec.json.encode(summary.as_data(history, found, minutes_per_move)))
    else:
        _print(history, found, minutes_per_move)
    if options.out:
        write_table(options.out, rows_of(tasks_of(found.moves, history.contents)), "Moves", history.delimiter)
        note(f"Wrote {options.out}")
    if options.report:
        page = report_page(options.name, history, found, minutes_per_move)
        options.report.write_text(page, encoding="utf-8", newline="\n")
        note(f"Wrote {options.report}")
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
