"""A study in words and figures, the same for the terminal, the report and JSON."""

import math
from typing import Any, NamedTuple

from ...files.notes import counted
from ...jobs.slotting.days import FEWEST_DAYS, UNDATED, Days, line_count
from ...jobs.slotting.reading import History
from ...jobs.slotting.study import Point, Study
from ...jobs.walks import saved
from ...schemas.errors import printable
from .worklist import tasks_of

_MOST_OF_IT = 0.8
_NOISE = 0.005  # About what another seed changes, where carts are chosen anew.


class Saving(NamedTuple):
    """The saving on the later days, after the first so many moves."""

    moves: int
    steps: int
    distance: float
    saving: float  # A share of the distance before.
    rule_distance: float
    rule_saving: float
    minutes_saved_a_day: float | None
    days_to_pay_back: float | None


def savings(found: Study, minutes_per_move: float | None) -> list[Saving]:
    def saving(point: Point) -> Saving:
        assert found.before
        before, minutes, days = found.before, None, None
        if before.seconds is not None and point.ours.seconds is not None:
            minutes = (before.seconds - point.ours.seconds) / 60 / len(found.days.later) / found.measured_share
            if minutes_per_move is not None and minutes > 0:
                days = round(point.moves * minutes_per_move / minutes, 2)
        ours, rule = ((round(x.distance, 1), round(saved(x.distance, before.distance), 4)) for x in point[2:])
        return Saving(point.moves, point.steps, *ours, *rule, minutes and round(minutes, 2), days)

    return [saving(point) for point in found.curve]


def counts(history: History) -> str:
    orders, days = sum(map(len, history.days.values())), len(history.days.keys() - {UNDATED})
    lines = f"{counted(line_count(history.days), 'line')} of {counted(orders, 'order')}"
    lines += f" on {counted(days, 'day')}" if days else ""
    return f"{lines}, and {counted(len(history.bins), 'bin')}"


def headline(found: Study, curve: list[Saving]) -> str:
    if not found.moves:
        return "No move was found that shortens the walk."
    moves = counted(len(found.moves), "move")
    if not curve:
        return f"{moves} to consider, with no measured saving."
    if curve[-1].saving <= 0:
        return f"{moves} looked good on the earlier days, but saved nothing on the later ones."
    return f"{curve[-1].saving:.1%} less walking on later days, for {moves}."


def remarks(history: History, found: Study, curve: list[Saving], minutes_per_move: float | None) -> list[str]:
    if not found.moves:
        return []
    if not curve:
        return [_why_not_measured(history, found)]
    last = curve[-1]
    said = [f"The rule of thumb, the most picked nearest the depot, saves {last.rule_saving:.1%} with as many moves."]
    if last.rule_saving > last.saving + _NOISE:
        said[0] += " It did better on these days. A longer export gives the search more to learn from."
    said.append(
        f"The listed moves are the very ones that were measured: learnt on {_period(found.days.earlier)}, "
        f"and tried on {_period(found.days.later)}, which the search did not see."
    )
    if last.saving <= 0:
        return [*said, "Do not make them on this evidence. Try a longer export."]
    best = max(each.saving for each in curve)
    if (enough := next(each for each in curve if each.saving >= _MOST_OF_IT * best)) is not last:
        said.append(
            f"Stopping after step {enough.steps:,}, at {counted(enough.moves, 'move')}, saves {enough.saving:.1%}."
        )
    return [*said, _on_paying_back(last, minutes_per_move)]


def _why_not_measured(history: History, found: Study) -> str:
    if found.days.later:
        return "No saving is stated, since some of the later days' orders could not be walked once items had moved."
    days = len(history.days.keys() - {UNDATED})
    has = f"has {counted(days, 'day')}. Export more" if days else "gives no days. Name them with --column day=HEADER"
    return (
        "The moves are learnt from the whole export and were not measured: there are too few days to keep some back. "
        f"That takes {FEWEST_DAYS}, and the file {has}."
    )


def _on_paying_back(last: Saving, minutes_per_move: float | None) -> str:
    if last.minutes_saved_a_day is None:
        return "For the days to pay back, give --speed and --minutes-per-move."
    if last.minutes_saved_a_day <= 0:
        return "The moves save no time at this pace, so they do not pay back."
    said = f"The moves save {last.minutes_saved_a_day:,.1f} minutes a day."
    if minutes_per_move is None:
        return f"{said} For the days to pay back, give --minutes-per-move."
    days = counted(math.ceil(last.days_to_pay_back or 0), "working day")
    return f"{said} At {minutes_per_move:g} minutes each, they pay back in {days}."


def _period(days: Days) -> str:
    names = [name for name in days if name != UNDATED]
    return names[0] if len(names) == 1 else f"{len(names):,} days from {names[0]} to {names[-1]}"


def table(history: History, found: Study, curve: list[Saving]) -> list[list[str]]:
    assert found.before
    unit = f" ({printable(history.layout.unit)})" if history.layout.unit else ""
    rows = [
        ["Moves", "Steps", f"Walk{unit}", "Saved", "By the rule", "Days to pay back"],
        ["0", "0", f"{found.before.distance:,.0f}", "", "", ""],
    ]
    for each in curve:
        days = "never" if each.days_to_pay_back is None else f"{math.ceil(each.days_to_pay_back):,}"
        shares = f"{each.saving:.1%}", f"{each.rule_saving:.1%}"
        rows.append([f"{each.moves:,}", f"{each.steps:,}", f"{each.distance:,.0f}", *shares, days])
    return rows if any(each.days_to_pay_back is not None for each in curve) else [row[:-1] for row in rows]


def assumptions(history: History, found: Study) -> list[str]:
    said = ["A move takes all that is in a bin to another bin of its kind. A swap is two moves."]
    if history.template.cart:
        said.append("Carts are chosen anew and routed by pickroute, with the same effort before and after the moves.")
    else:
        said.append("Each order is walked alone, on pickroute's route. If orders share carts, give --cart-orders.")
    if found.measured_share < 1:
        said.append(f"The later days are so large that {found.measured_share:.0%} of their lines were walked.")
    if history.template.time_limit:
        said.append("With --time-limit, the figures may differ from run to run.")
    return said + found.days.remarks


def as_data(history: History, found: Study, minutes_per_move: float | None) -> dict[str, Any]:
    curve = savings(found, minutes_per_move)
    measured = found.before and {
        "days": list(found.days.later),
        "distance_before": round(found.before.distance, 1),
        **curve[-1]._asdict(),
        "curve": [each._asdict() for each in curve],
    }
    return {
        "unit": history.layout.unit,
        "learnt_on": [name for name in found.days.earlier if name != UNDATED],
        "moves": [
            {
                "step": x.step,
                "items": [item.sku for item in x.items if item.sku],
                "source": x.source,
                "target": x.target,
            }
            for x in tasks_of(found.moves, history.contents)
        ],
        "measured": measured,
        "summary": [headline(found, curve), *remarks(history, found, curve, minutes_per_move)],
        "notes": history.notes + assumptions(history, found),
        "rejected": found.rejected,
    }
