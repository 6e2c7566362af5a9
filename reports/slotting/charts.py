"""Laying out the report's pictures: the floor as a heat map of picks, and the saving against the number of moves."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from ...files.notes import counted
from ...jobs.slotting.outcome import CurvePoint, SlottingStudy
from ...solver.facade import FloorPlan, locations_of
from ..floors.drawing import floor_svg, pitch_of
from ..html import rendered

_HEAT = ("#fde9b4", "#fcc366", "#f5892f", "#d6401f", "#7f0a1e")
_MOST_SPOTS = 10_000
_MOST_TICKS = 5


class HeatMaps(NamedTuple):
    keys: list[tuple[str, int, int]]  # Each colour, with the fewest and the most picks that it stands for.
    drawings: dict[str, Markup]  # By caption.


class ChartDot(NamedTuple):
    moves: int
    share_saved: float
    x: str  # Positions are percentages, so that text keeps its size on any screen.
    y: str


class SavingChart(NamedTuple):
    across: list[ChartDot]  # The ticks for the moves.
    up: list[ChartDot]  # The ticks for the saving.
    lines: dict[str, list[ChartDot]]  # By the name of their style. Each begins at no move.


def heat_maps(study: SlottingStudy) -> HeatMaps:
    """Draw all the history's picks before and after the moves, on one scale of colours."""
    plan, places = FloorPlan(study._layout.floor), locations_of(study._layout.floor)
    target = {move.source: move.target for move in study.moves}
    place_of = {code: places.of_location(code) for code in [*study._picks, *target.values()]}
    point_of = {place: plan.point(*place) for place in set(place_of.values())}
    pitch = pitch_of(plan)
    # A large floor has more places than a screen can show, so neighbours then share a spot.
    grain = pitch * (math.sqrt(len(point_of) / _MOST_SPOTS) if len(point_of) > _MOST_SPOTS else 1e-3)

    def spots_after(moved: dict[str, str]) -> Counter[tuple[float, float]]:
        spots = Counter[tuple[float, float]]()
        for code, count in study._picks.items():
            x, y = point_of[place_of[moved.get(code, code)]]
            spots[round(x / grain) * grain, round(y / grain) * grain] += count
        return spots

    maps = {"Before": spots_after({})}
    if target:
        maps[f"After {counted(len(target), 'move')}"] = spots_after(target)
    most = max(max(spots.values()) for spots in maps.values())
    bounds = sorted({math.ceil(most ** (step / len(_HEAT))) for step in range(len(_HEAT))})

    def drawn(spots: Counter[tuple[float, float]]) -> Markup:
        hottest_last = reversed(spots.most_common())
        circles = [(x, y, count, _HEAT[bisect_right(bounds, count) - 1]) for (x, y), count in hottest_last]
        overlay = rendered("slotting_spots.html", circles=circles, radius=max(0.2 * pitch, grain / 2))
        return floor_svg(plan, overlay=Markup(overlay))

    keys = list(zip(_HEAT, bounds, [*(bound - 1 for bound in bounds[1:]), most], strict=False))
    return HeatMaps(keys, {caption: drawn(spots) for caption, spots in maps.items()})


def saving_chart(curve: Sequence[CurvePoint]) -> SavingChart:
    """Place our saving and the rule of thumb's, between round ticks."""
    shares = [0.0, 0.01, *(share for point in curve for share in (point.share_saved, point.rule_share_saved))]
    step = _round_step(100 * (max(shares) - min(shares))) / 100
    low, high, most = math.floor(min(shares) / step), math.ceil(max(shares) / step), curve[-1].moves

    def dot(moves: int, share: float) -> ChartDot:
        return ChartDot(moves, share, f"{moves / most:.2%}", f"{(high - share / step) / (high - low):.2%}")

    return SavingChart(
        across=[dot(moves, 0) for moves in range(0, most + 1, _round_step(most))],
        up=[dot(0, tick * step) for tick in range(low, high + 1)],
        lines={
            "rule": [dot(0, 0), *(dot(point.moves, point.rule_share_saved) for point in curve)],
            "ours": [dot(0, 0), *(dot(point.moves, point.share_saved) for point in curve)],
        },
    )


def _round_step(span: float) -> int:
    return next(step * 10**power for power in range(20) for step in (1, 2, 5) if span <= _MOST_TICKS * step * 10**power)
