"""The report's pictures: the floor as a heat map of picks, and the saving against the number of moves."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence

from ...files.notes import counted
from ...jobs.slotting.items import picks_in
from ...jobs.slotting.reading import History
from ...schemas import Move
from ...solver.facade import FloorPlan, locations_of
from ..floors.drawing import floor_svg, pitch_of
from .summary import Saving

_HEAT = ("#fde9b4", "#fcc366", "#f5892f", "#d6401f", "#7f0a1e")
_MOST_SPOTS = 10_000
_MOST_TICKS = 5

Spots = Counter[tuple[float, float]]


def heat_maps(history: History, moves: Sequence[Move]) -> str:
    """Draw all the history's picks before and after the moves, on one scale of colours."""
    plan, places = FloorPlan(history.floor), locations_of(history.floor)
    picks = Counter(pick.location or "" for pick in picks_in(history.days))
    target = {move.source: move.target for move in moves}
    place_of = {code: places.of_location(code) for code in [*picks, *target.values()]}
    point_of = {place: plan.point(*place) for place in set(place_of.values())}
    pitch = pitch_of(plan)
    # A large floor has more places than a screen can show, so neighbours then share a spot.
    grain = pitch * (math.sqrt(len(point_of) / _MOST_SPOTS) if len(point_of) > _MOST_SPOTS else 1e-3)
    before, after = Spots(), Spots()
    for code, count in picks.items():
        for spots, at in (before, code), (after, target.get(code, code)):
            x, y = point_of[place_of[at]]
            spots[round(x / grain) * grain, round(y / grain) * grain] += count
    most = max(*before.values(), *after.values())
    bounds = sorted({math.ceil(most ** (step / len(_HEAT))) for step in range(len(_HEAT))})
    floor, radius = str(floor_svg(plan)).removesuffix("</svg>"), max(0.2 * pitch, grain / 2)
    figures = "".join(
        f'<figure><figcaption><b>{name}</b></figcaption><div class="map" role="img" aria-label="Picks: {name}">'
        f"{floor}{_spots(spots, bounds, radius)}</svg></div></figure>"
        for name, spots in [("Before", before), (f"After {counted(len(moves), 'move')}", after)][: 1 + bool(moves)]
    )
    keys = "".join(
        f'<span><i class="heat" style="background:{colour}"></i>{low:,}{f" to {high - 1:,}" * (high - 1 > low)}</span>'
        for colour, low, high in zip(_HEAT, bounds, [*bounds[1:], most + 1], strict=False)
    )
    return f'<p class="keys"><span>Picks at one place:</span>{keys}</p><div class="maps">{figures}</div>'


def _spots(spots: Spots, bounds: list[int], radius: float) -> str:
    """Draw the heat map's circles, the hottest last and so on top."""
    return "".join(
        f'<circle cx="{x:.7g}" cy="{-y:.7g}" r="{radius:.4g}" fill="{_HEAT[bisect_right(bounds, count) - 1]}">'
        f"<title>{counted(count, 'pick')}</title></circle>"
        for (x, y), count in reversed(spots.most_common())
    )


def saving_chart(curve: Sequence[Saving]) -> str:
    """Draw our saving and the rule of thumb's. Positions are percentages, so text keeps its size on any screen."""
    lines = {"rule": [(x.moves, x.rule_saving) for x in curve], "ours": [(x.moves, x.saving) for x in curve]}
    shares = [0.0, 0.01, *(share for line in lines.values() for _, share in line)]
    step = _round_step(100 * (max(shares) - min(shares))) / 100
    low, high, most = math.floor(min(shares) / step), math.ceil(max(shares) / step), curve[-1].moves

    def at(moves: int, share: float) -> tuple[str, str]:
        return f"{moves / most:.2%}", f"{(high - share / step) / (high - low):.2%}"

    parts = []
    for tick in range(low, high + 1):
        _, y = at(0, tick * step)
        parts.append(f'<line class="grid" x2="100%" y1="{y}" y2="{y}"/>')
        parts.append(f'<text x="-8" y="{y}" dy="4" text-anchor="end">{tick * step:.0%}</text>')
    for moves in range(0, most + 1, _round_step(most)):
        parts.append(f'<text x="{at(moves, 0)[0]}" y="100%" dy="20" text-anchor="middle">{moves:,}</text>')
    parts.append('<text x="50%" y="100%" dy="40" text-anchor="middle">Moves</text>')
    for name, line in lines.items():
        x1, y1 = at(0, 0)
        for moves, share in line:
            x, y = at(moves, share)
            parts.append(f'<line class="{name}" x1="{x1}" y1="{y1}" x2="{x}" y2="{y}"/>')
            title = f"<title>{counted(moves, 'move')}: {share:.1%}</title>"
            parts.append(f'<circle class="{name}" cx="{x}" cy="{y}" r="3.5">{title}</circle>')
            x1, y1 = x, y
    keys = '<span><i class="key ours"></i>The listed moves</span><span><i class="key rule"></i>The rule of thumb</span>'
    chart = f'<svg role="img" aria-label="The saving against the number of moves">{"".join(parts)}</svg>'
    return f'<figure><p class="keys">{keys}</p><div class="curve">{chart}</div></figure>'


def _round_step(span: float) -> int:
    return next(step * 10**power for power in range(20) for step in (1, 2, 5) if span <= _MOST_TICKS * step * 10**power)
