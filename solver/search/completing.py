"""Making a plan of a draft: routing its carts, scheduling them and evaluating the whole."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import engines
from ..effort import Effort
from ..floors import walks
from ..floors.anchors import anchors_of
from ..jit import Flags, Ints
from ..lines.to_routes import distance_array
from ..lines.unreachable import unreachable
from ..model.evaluation import Carts, evaluate
from ..model.plan import Draft, Plan, best_of
from ..model.problem import Problem
from ..model.times import Schedule
from ..wave import Tours, Wave, bounds_of
from .scheduling.search import first_schedule, with_better_schedule

# Shares of the request's time limit, each time that a plan is routed. Choosing carts and bins saves far more.
_SEARCHING_SHARE, _PROVING_SHARE, _PROVING_SHARE_WITH_RANKS = 0.06, 0.25, 0.06
_RESCUING_SHARE = 0.03
_KICKS_A_PICK, _SECONDS_A_KICK = 30, 2e-5


class Routed(NamedTuple):
    numbers: Ints  # Of the wave's picks, among the draft's takes.
    wave: Wave
    tours: Tours


def completed(problem: Problem, draft: Draft, effort: Effort, routing: Effort | None = None) -> Plan:
    """Route, schedule and evaluate a draft, as a plan of which nothing is proven but its routes.

    `routing` takes the place of the usual limits for those.
    """
    is_used = np.bincount(draft.cart_of) > 0
    cart_of = (is_used.cumsum() - 1)[draft.cart_of]
    routing = routing or routing_limits(problem, effort)
    numbers, wave, tours = routed(problem, draft._replace(cart_of=cart_of), routing, problem.algorithm)
    carts, takes = Carts(cart_of, distance_array(wave, tours), wave.sizes), draft.takes.select(numbers)
    schedule = None
    if problem.crew:
        schedule = first_schedule(problem, carts, draft.schedule and of_used_carts(draft.schedule, is_used), effort)
    has_choice = problem.line_has_choice[takes.line]
    has_best_bins = np.bincount(wave.list_of_pick()[has_choice], minlength=len(wave)) == 0
    return Plan(carts, takes, wave, tours, schedule, evaluate(problem, carts, schedule), has_best_bins)


def better_of(problem: Problem, found: Plan, known: Plan, effort: Effort) -> Plan:
    """Choose between two plans. One that is quicker is not given up for its schedule before that is searched."""
    if found.score.work < known.score.work and found.score > known.score:
        seconds = _RESCUING_SHARE * effort.whole_seconds
        found = with_better_schedule(problem, found, effort.part(seconds))
    return best_of(found, known)


def of_used_carts(schedule: Schedule, is_used: Flags) -> Schedule:
    """Leave the empty carts out of a schedule, and number the rest anew."""
    is_used = np.append(is_used, np.zeros(len(schedule.picker) - len(is_used), bool))
    return Schedule((is_used.cumsum() - 1)[schedule.sequence[is_used[schedule.sequence]]], schedule.picker[is_used])


def routing_limits(problem: Problem, effort: Effort, care: float = 1.0) -> Effort:
    """Return the limits for routing one plan; with less `care` for one that is unlikely to be the last."""
    share = _PROVING_SHARE if problem.lines.rank is None else _PROVING_SHARE_WITH_RANKS
    proving = care * share * min(effort.whole_seconds, effort.worth_of_work)
    if problem.algorithm not in ("auto", "network"):
        proving = effort.whole_proving_seconds / (2 if problem.has_carts else 1)
    affordable = _SEARCHING_SHARE * effort.worth_of_work / _SECONDS_A_KICK
    kicks = 1 + int(care * min(_KICKS_A_PICK * len(problem.lines.order), affordable))
    return effort.part(care * _SEARCHING_SHARE * effort.whole_seconds, kicks, proving)


def routed(problem: Problem, draft: Draft, effort: Effort, algorithm: str) -> Routed:
    """Route a draft's carts. A route that the draft brings is kept where the engines find none as short."""
    cart = draft.cart_of[problem.lines.order[draft.takes.line]]
    numbers = np.argsort(cart * len(problem.lines.order) + draft.takes.line, kind="stable")
    leading_order = np.zeros(draft.cart_of.max() + 1, np.int64)
    leading_order[draft.cart_of] = np.arange(len(problem))
    first = bounds_of(np.bincount(cart, minlength=len(leading_order)))
    wave = problem.wave_of(draft.takes.select(numbers), first, leading_order)
    tours = engines.route(problem.floor, wave, algorithm, effort)
    if draft.is_in_walking_order and algorithm not in engines.RULES and not tours.optimal.all():
        _keep_shorter(problem, wave, tours, numbers, effort)
    return Routed(numbers, wave, tours)


def _keep_shorter(problem: Problem, wave: Wave, tours: Tours, turn: Ints, effort: Effort) -> None:
    """Walk each list's picks in their `turn` instead, where that is shorter."""
    owner, anchors = wave.list_of_pick(), anchors_of(problem.floor.lanes, wave.lane, wave.position)
    rank = np.zeros_like(owner) if wave.rank is None else wave.rank
    # Picks at one spot are made together; so are those in a one-way stretch, in the only order that it allows.
    is_one_way = np.isinf(anchors["in_low"] + anchors["in_high"])
    keys = np.where(is_one_way, -1.0 - anchors["mark"], wave.lane), np.where(is_one_way, 0, wave.position), rank, owner
    together = np.lexsort((turn, *keys))
    is_first = np.any([np.diff(each[together], prepend=np.inf) != 0 for each in keys], axis=0)
    turn_of_spot = np.empty_like(turn)
    turn_of_spot[together] = turn[together][is_first][is_first.cumsum() - 1]
    order = np.lexsort((np.minimum(anchors["in_low"], anchors["in_high"]), turn_of_spot, rank, owner))
    length = walks.lengths(problem.floor, wave, order, effort)
    is_shorter = ~tours.optimal & (length < tours.length * (1 - 1e-12))
    tours.length[is_shorter], tours.order[is_shorter[owner]] = length[is_shorter], order[is_shorter[owner]]


def can_be_walked(problem: Problem, draft: Draft, effort: Effort) -> bool:
    """Check that no list's bins exclude each other, as they may where its walk has no way back."""
    if problem.has_carts or problem.floor.two_way:
        return True
    return not unreachable(problem.floor, problem.orders_as_wave(draft.takes), str, effort, needs_one=False)


def with_better_routes(problem: Problem, plan: Plan, effort: Effort) -> Plan:
    """Give what time is left to the routes that are not proven."""
    if plan.tours.optimal.all() or problem.algorithm in engines.RULES or effort.left() <= 0:
        return plan
    limits = effort.part(effort.seconds, routing_limits(problem, effort).work if effort.work else None)
    found = completed(problem, plan.as_draft(), effort, limits)
    return best_of(plan, replace(found, has_best_bins=plan.has_best_bins, has_best_carts=plan.has_best_carts))
