"""Learning the moves on the earlier days, and measuring them on the later ones."""

import functools
from bisect import bisect_left
from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from ...files.causes import rejections_by_cause
from ...files.notes import InputError, counted
from ...schemas import Move, Rejection, Request, Slotting
from ..outcome import Table
from ..runners import Runner
from ..walks import saved
from .days import UNDATED, DaySplit, OrdersByDay, line_count, picks_by_bin, split
from .outcome import CurvePoint, SlottingStudy, StudyBasis
from .reading import PickHistory
from .rule import by_the_rule
from .solving import Walked, from_the_depot, request_for, solved, walked
from .worklist import with_instructions, worklist_rows

LEAST_WORK, WORK_A_LINE = 20_000_000, 1000  # The default for the search.
_MEASURING_SHARE = 1 / 8  # Of the search's limit, for each walk through the later days.
_POINTS = 8
_MOST_OF_IT = 0.8  # Of the best saving.


def studied(history: PickHistory, runner: Runner) -> SlottingStudy:
    """Find moves on the earlier days, and measure them on the later ones."""
    days, searching = split(history.days), history.template
    if not (searching.work_limit or searching.time_limit):
        searching = replace(searching, work_limit=max(LEAST_WORK, WORK_A_LINE * line_count(days.earlier)))
    # The solver does not tell how far its search has come, so this stage says that it is not the whole job.
    runner.begin("Finding the moves, step 1 of 2" if days.later else "Finding the moves")
    moves, rejected = _learnt(history, searching, days.earlier, runner)
    before, curve = None, list[CurvePoint]()
    if days.later and moves:
        runner.begin("Measuring the moves, step 2 of 2")
        before, curve = _measured(history, searching, days, moves, runner)
        rejected += before.rejected
    runner.tick(1.0)

    listed = with_instructions(moves, history.contents)
    if rejected := sorted(history.rejected + rejected, key=lambda line: int(line.id)):
        text = f"Left out {counted(len(rejected), 'line')}:"
        history.notes.warn("lines_left_out", text, details=rejections_by_cause(rejected), count=len(rejected))
    return SlottingStudy(
        title=history.title,
        notes=list(history.notes),
        moves=listed,
        share_saved=curve[-1].share_saved if curve else None,
        days_to_pay_back=curve[-1].days_to_pay_back if curve else None,
        distance_before=round(before.distance, 1) if before and curve else None,
        unit=history.layout.layout.unit,
        curve=curve,
        learnt_on=[date.fromisoformat(name) for name in days.earlier if name != UNDATED],
        measured_on=[date.fromisoformat(name) for name in days.later if curve],
        rejected=rejected,
        _basis=_basis(history, days),
        _early_stop=_early_stop(curve),
        _picks=picks_by_bin(history.days),
        _layout=history.layout,
        _settings=history.settings,
        _table=Table("Moves", functools.partial(worklist_rows, listed), history.delimiter),
        _files_read=history.notes.files_read,
    )


def _learnt(
    history: PickHistory, searching: Request, days: OrdersByDay, runner: Runner
) -> tuple[list[Move], list[Rejection]]:
    slotting = Slotting(history.settings.moves or 0, history.bins)
    result = solved(replace(request_for(searching, days), slotting=slotting), history.layout, runner)
    if not any(route.sequence for route in result.routes):
        example = "".join(f": row {line.id}: {line.message}" for line in result.rejected[:1])
        raise InputError(f"no order can be picked{example}")
    return result.moves or [], result.rejected


def _measured(
    history: PickHistory, searching: Request, days: DaySplit, moves: list[Move], runner: Runner
) -> tuple[Walked, list[CurvePoint]]:
    """Walk the later days with no move, with ours and with the rule's: the same seed and work each time.

    No walk has a time limit, which a busy moment would turn into a saving or a loss.
    """
    from ...solver.facade import work_within

    work = work_within(searching, searching.time_limit, _MEASURING_SHARE)
    template = replace(searching, work_limit=work, time_limit=None)
    distances = from_the_depot(template, history.layout, history.bins, runner)
    rule = by_the_rule(history.bins, picks_by_bin(days.earlier), distances, len(moves))
    ours = [moves[:count] for count in _counts_to_measure(moves)]
    trials = [[], *ours, *(_whole_steps(rule, len(each)) for each in ours)]
    walk = functools.partial(walked, template, history.layout, days.later)
    before, *after = runner.spread(walk, trials, [1] * len(trials))
    # One-way aisles can make an order unwalkable, and a walk with fewer orders would pass for a saving.
    if any(len(each.rejected) > len(before.rejected) for each in after):
        return before, []
    curve = [
        _point(made, before, by_us, by_rule, days, history.settings.minutes_per_move)
        for made, by_us, by_rule in zip(ours, after[: len(ours)], after[len(ours) :], strict=True)
    ]
    return before, curve


def _counts_to_measure(moves: list[Move]) -> list[int]:
    """Choose numbers of moves that end a step. They lie closer at first, where the saving climbs fastest."""
    ends = sorted({move.step: count for count, move in enumerate(moves, 1)}.values())
    wanted = (len(moves) * (point / _POINTS) ** 1.5 for point in range(1, _POINTS + 1))
    return ends if len(ends) <= _POINTS else sorted({ends[bisect_left(ends, count)] for count in wanted})


def _whole_steps(moves: list[Move], most: int) -> list[Move]:
    return moves if most >= len(moves) else [move for move in moves[:most] if move.step != moves[most].step]


def _point(
    made: Sequence[Move], before: Walked, ours: Walked, rule: Walked, days: DaySplit, minutes_per_move: float | None
) -> CurvePoint:
    minutes = days_to_pay_back = None
    if before.seconds is not None and ours.seconds is not None:
        minutes = (before.seconds - ours.seconds) / 60 / len(days.later) / days.measured_share
        if minutes_per_move is not None and minutes > 0:
            days_to_pay_back = round(len(made) * minutes_per_move / minutes, 2)
    return CurvePoint(
        moves=len(made),
        steps=made[-1].step,
        distance=round(ours.distance, 1),
        share_saved=round(saved(ours.distance, before.distance), 4),
        rule_distance=round(rule.distance, 1),
        rule_share_saved=round(saved(rule.distance, before.distance), 4),
        minutes_saved_a_day=minutes and round(minutes, 2),
        days_to_pay_back=days_to_pay_back,
    )


def _early_stop(curve: list[CurvePoint]) -> CurvePoint | None:
    best = max((point.share_saved for point in curve), default=0.0)
    return next((point for point in curve[:-1] if point.share_saved >= _MOST_OF_IT * best), None)


def _basis(history: PickHistory, days: DaySplit) -> StudyBasis:
    return StudyBasis(
        lines=line_count(history.days),
        orders=sum(map(len, history.days.values())),
        days=len(history.days.keys() - {UNDATED}),
        bins=len(history.bins),
        kept_back_days=len(days.later),
        has_unused_days=len(days.earlier) + len(days.later) < len(history.days),
        sampled_lines=line_count(days.earlier) if days.is_sampled else None,
        measured_share=days.measured_share,
    )
