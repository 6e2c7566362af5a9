"""A study in words and figures, the same for the terminal, the report and JSON."""

import math
from dataclasses import asdict
from datetime import date
from typing import Any

from ...files.notes import Terms, counted, worded
from ...jobs.slotting.days import FEWEST_DAYS
from ...jobs.slotting.outcome import BinMove, SlottingStudy
from ...jobs.slotting.worklist import skus_of
from ...schemas.errors import printable
from ..text import aligned

_NOISE = 0.005  # About what another seed changes, where carts are chosen anew.
_MOVES_SHOWN = 10
_JSON_KEYS = {"share_saved": "saving", "rule_share_saved": "rule_saving"}  # As they were released.


def summary_lines(study: SlottingStudy, terms: Terms) -> list[str]:
    """Return the first moves, the saving and the assumptions, as lines of text."""
    lines = [f"{counts(study)}."]
    if study.moves:
        lines += ["", *_first_moves(study.moves, terms)]
    if study.curve:
        header, *rows = curve_table(study)
        lines += ["", *aligned(header, rows, text_columns=0)]
    assumed = [f"- {text}" for text in assumptions(study, terms)]
    return [*lines, "", headline(study), *remarks(study, terms), "", "Assumed:", *assumed]


def as_data(study: SlottingStudy, terms: Terms) -> dict[str, Any]:
    """Return the study as one object for JSON. Its fields are released, so they may only grow."""
    measured = None
    if curve := [{_JSON_KEYS.get(name, name): each for name, each in asdict(point).items()} for point in study.curve]:
        measured = {"days": study.measured_on, "distance_before": study.distance_before, **curve[-1], "curve": curve}
    warnings = ["\n  ".join([note.worded(terms), *note.details]) for note in study.notes if note.is_warning]
    return {
        "unit": study.unit,
        "learnt_on": study.learnt_on,
        "moves": [
            {
                "step": move.step,
                "items": [item.sku for item in move.items if item.sku],
                "source": move.source,
                "target": move.target,
            }
            for move in study.moves
        ],
        "measured": measured,
        "summary": [headline(study), *remarks(study, terms)],
        "notes": warnings + assumptions(study, terms),
        "warnings": warnings,
        "rejected": study.rejected,
    }


def counts(study: SlottingStudy) -> str:
    basis = study._basis
    days = f" on {counted(basis.days, 'day')}" if basis.days else ""
    return f"{counted(basis.lines, 'line')} of {counted(basis.orders, 'order')}{days}, and {counted(basis.bins, 'bin')}"


def headline(study: SlottingStudy) -> str:
    if not study.moves:
        return "No move was found that shortens the walk."
    moves = counted(len(study.moves), "move")
    if study.share_saved is None:
        return f"{moves} to consider, with no measured saving."
    if study.share_saved <= 0:
        return f"{moves} looked good on the earlier days, but saved nothing on the later ones."
    return f"{study.share_saved:.1%} less walking on later days, for {moves}."


def remarks(study: SlottingStudy, terms: Terms) -> list[str]:
    if not study.moves:
        return []
    if not study.curve:
        return [_why_not_measured(study, terms)]
    last = study.curve[-1]
    said = [
        f"The rule of thumb, the most picked nearest the depot, saves {last.rule_share_saved:.1%} with as many moves."
    ]
    if last.rule_share_saved > last.share_saved + _NOISE:
        said[0] += " It did better on these days. A longer export gives the search more to learn from."
    said.append(
        f"The listed moves are the very ones that were measured: learnt on {_period(study.learnt_on)}, "
        f"and tried on {_period(study.measured_on)}, which the search did not see."
    )
    if last.share_saved <= 0:
        return [*said, "Do not make them on this evidence. Try a longer export."]
    if stop := study._early_stop:
        said.append(
            f"Stopping after step {stop.steps:,}, at {counted(stop.moves, 'move')}, saves {stop.share_saved:.1%}."
        )
    return [*said, _on_paying_back(study, terms)]


def curve_table(study: SlottingStudy) -> list[list[str]]:
    unit = f" ({printable(study.unit)})" if study.unit else ""
    rows = [
        ["Moves", "Steps", f"Walk{unit}", "Saved", "By the rule", "Days to pay back"],
        ["0", "0", f"{study.distance_before:,.0f}", "", "", ""],
    ]
    for point in study.curve:
        days = "never" if point.days_to_pay_back is None else f"{math.ceil(point.days_to_pay_back):,}"
        shares = f"{point.share_saved:.1%}", f"{point.rule_share_saved:.1%}"
        rows.append([f"{point.moves:,}", f"{point.steps:,}", f"{point.distance:,.0f}", *shares, days])
    return rows if any(point.days_to_pay_back is not None for point in study.curve) else [row[:-1] for row in rows]


def assumptions(study: SlottingStudy, terms: Terms) -> list[str]:
    basis = study._basis
    said = ["A move takes all that is in a bin to another bin of its kind. A swap is two moves."]
    if study._settings.cart:
        said.append("Carts are chosen anew and routed by pickroute, with the same effort before and after the moves.")
    else:
        alone = "Each order is walked alone, on pickroute's route. If orders share carts, give {cart_orders}."
        said.append(worded(alone, terms))
    if study.curve and basis.measured_share < 1:
        said.append(f"The later days are so large that {basis.measured_share:.0%} of their lines were walked.")
    if study._settings.time_limit:
        said.append(worded("With {time_limit}, the figures may differ from run to run.", terms))
    if basis.has_unused_days:
        said.append(
            f"The days before {study.learnt_on[0]} are not learnt from, since the later ones have lines enough."
        )
    if basis.sampled_lines:
        said.append(f"The moves are learnt from an even sample of {basis.sampled_lines:,} lines.")
    return said


def _first_moves(moves: list[BinMove], terms: Terms) -> list[str]:
    """Lay out the first few steps, each whole."""
    last_step = moves[:_MOVES_SHOWN][-1].step
    rows = [[str(move.step), skus_of(move), move.source, move.target] for move in moves if move.step <= last_step]
    lines = aligned(["Step", "Item", "From", "To"], rows, text_columns=4)
    if more := len(moves) - len(rows):
        lines.append(worded("and {more:,} more; {out} lists them all.", terms, more=more))
    return lines


def _why_not_measured(study: SlottingStudy, terms: Terms) -> str:
    if study._basis.kept_back_days:
        return "No saving is stated, since some of the later days' orders could not be walked once items had moved."
    has = f"has {counted(study._basis.days, 'day')}. Export more"
    if not study._basis.days:
        has = worded("gives no days. Name them with {column:day=HEADER}", terms)
    return (
        "The moves are learnt from the whole export and were not measured: there are too few days to keep some back. "
        f"That takes {FEWEST_DAYS}, and the file {has}."
    )


def _on_paying_back(study: SlottingStudy, terms: Terms) -> str:
    minutes_saved, minutes_per_move = study.curve[-1].minutes_saved_a_day, study._settings.minutes_per_move
    if minutes_saved is None:
        return worded("For the days to pay back, give {speed} and {minutes_per_move}.", terms)
    if minutes_saved <= 0:
        return "The moves save no time at this pace, so they do not pay back."
    said = f"The moves save {minutes_saved:,.1f} minutes a day."
    if minutes_per_move is None:
        return said + worded(" For the days to pay back, give {minutes_per_move}.", terms)
    days = counted(math.ceil(study.days_to_pay_back or 0), "working day")
    return f"{said} At {minutes_per_move:g} minutes each, they pay back in {days}."


def _period(days: list[date]) -> str:
    return str(days[0]) if len(days) == 1 else f"{len(days):,} days from {days[0]} to {days[-1]}"
