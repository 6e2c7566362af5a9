"""Branch and bound over the candidate carts, their pickers and their turns.

The picker who is free first takes a cart next. Where pickers differ in their shifts, they may instead take no more.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from ...effort import Effort
from ...model.evaluation import Score
from ...model.problem import Problem
from ...model.times import ON_TIME, Shifts, route_times
from .branching import Branching, OutOfTime
from .candidates import Candidate, Candidates

NOBODY = -1
_route_times: Any = route_times.py_func  # type: ignore[attr-defined]


class _CartTimes(NamedTuple):
    """What is known of a set of orders."""

    dues: list[float]
    release: float
    rush_ready: float | None  # When its rush orders are released, if it has any.


class _Partial(NamedTuple):
    """The first carts of a plan."""

    turns: tuple[tuple[int, int], ...]  # Each a candidate's number and its picker.
    left: int  # The orders that are on none yet.
    usage: int
    free: list[tuple[float, int]]  # When the pickers are who may take more, with their numbers, the soonest first.
    last_free: float  # When the last cart's picker was.
    rush_waits: tuple[tuple[float, float], ...]  # From when until when each rush cart does.
    others_begin: tuple[float, ...]
    score: Score


class BestPlan(Branching):
    """Finds the plan with the best score."""

    def __init__(self, problem: Problem, candidates: Candidates, effort: Effort) -> None:
        super().__init__(problem, candidates, effort)
        assert problem.crew
        shifts, orders = problem.crew.shifts, range(len(problem))
        self._due, self._release = problem.orders.due.tolist(), problem.orders.release.tolist()
        self._known = {each: self._cart_of(each) for each in {cart.orders for cart in candidates.carts}}
        self._carts = sorted(
            candidates.carts, key=lambda x: (min(self._known[x.orders].dues), x.cost / x.orders.bit_count())
        )
        self._quickest = [min(x.cost for x in self._carts if x.orders >> at & 1) for at in orders]
        self._shifts: Any = Shifts(*(each.tolist() for each in shifts))
        self._has_releases, self._are_endless = problem.has_releases, shifts.are_endless
        self._are_alike = self._are_endless and not (self._has_releases and self._rush)
        free = sorted((time, picker) for picker, time in enumerate(self._shifts.available))
        self._free = (
            free[: len(problem)] if self._are_endless else [x for x in free if x[0] <= self._shifts.until[x[1]]]
        )
        self.pickers: list[int] = []  # For the carts of the best plan.

    def _cart_of(self, orders: int) -> _CartTimes:
        own = [at for at in range(len(self._due)) if orders >> at & 1]
        rush_ready = max((self._release[at] for at in own if self._rush >> at & 1), default=None)
        return _CartTimes([self._due[at] for at in own], max(self._release[at] for at in own), rush_ready)

    def search(self, to_beat: Score) -> bool:
        """Return whether the search came to an end. It keeps only a plan that beats the given score."""
        self._to_beat = to_beat
        try:
            self._extend(_Partial((), self._all, 0, self._free, -math.inf, (), (), Score(0, 0.0, 0, 0, 0.0, 0.0)))
        except (OutOfTime, RecursionError):  # Each picker who takes no more is a call deeper.
            return False
        return True

    def _extend(self, plan: _Partial) -> None:
        self._count(4 if self._are_endless else 4 + 2 * len(plan.free))
        if (bound := self._bound(plan)) >= self._to_beat:
            return
        if not plan.left:
            self.best, self._to_beat = [self._carts[number] for number, _ in plan.turns], bound
            self.pickers = [picker for _, picker in plan.turns]
            return
        self._count(len(self._carts) // 16)
        for number, cart in self._next_carts(plan):
            if not cart.orders & ~plan.left and self._fits(plan.usage + cart.usage):
                self._count(1 + len(plan.free) // 8)
                if longer := self._with_cart(plan, number, cart):
                    self._extend(longer)
        if plan.free and not self._are_alike:
            self._extend(plan._replace(free=plan.free[1:]))

    def _next_carts(self, plan: _Partial) -> Iterator[tuple[int, Candidate]]:
        """List the carts to try next. Those whose order makes no difference are tried in one order only."""
        if not plan.free:
            return (each for each in enumerate(self._carts) if each[1].orders & plan.left & -plan.left)
        is_a_tie = self._are_alike and plan.last_free == plan.free[0][0] and self._carts[plan.turns[-1][0]].cost > 0
        first = plan.turns[-1][0] + 1 if is_a_tie else 0
        return enumerate(self._carts[first:], first)

    def _with_cart(self, plan: _Partial, number: int, cart: Candidate) -> _Partial | None:
        """Give a cart to the picker who is free first, or to nobody if none is left; or None where that is no use."""
        score, known, left = plan.score, self._known[cart.orders], plan.left ^ cart.orders
        unassigned, lateness, finish, free = score.unassigned, score.lateness, score.finish, plan.free
        now, picker = free[0] if free else (math.inf, NOBODY)
        begins = max(now, known.release)
        if picker == NOBODY:
            unassigned += len(known.dues)
        else:
            begins, ends = _route_times(self._shifts, picker, begins, cart.cost)
            if ends == math.inf:
                return None
            lateness += sum([ends - due for due in known.dues if due < ends])
            finish, free = max(finish, ends), sorted([*free[1:], (ends, picker)])
        rush_carts, work = score.rush_carts + (known.rush_ready is not None), score.work + cart.cost
        rough = unassigned, max(lateness - 1e-4, 0), rush_carts + self._rush_carts[left], score.rush_overtaken
        if (*rough, work + self._least[left] - 1e-4) > self._to_beat[:5]:
            return None
        rush_waits, others_begin = plan.rush_waits, plan.others_begin
        if known.rush_ready is None:
            overtaken, others_begin = _overtakings(rush_waits, (begins,)), (*others_begin, begins)
        else:
            rush_waits = (*rush_waits, (known.rush_ready, begins))
            overtaken = _overtakings(rush_waits[-1:], others_begin) + (known.release > known.rush_ready)
        so_far = Score(unassigned, lateness, rush_carts, score.rush_overtaken + overtaken, work, finish)
        turns = (*plan.turns, (number, picker))
        return _Partial(turns, left, plan.usage + cart.usage, free, now, rush_waits, others_begin, so_far)

    def _bound(self, plan: _Partial) -> Score:
        """Return a score that no way to finish the plan beats."""
        score, time, rush_carts = plan.score, self._least[plan.left], self._rush_carts[plan.left]
        unassigned, lateness, finish, overtaken = score.unassigned, score.lateness, score.finish, score.rush_overtaken
        for order, due in enumerate(self._due):
            if not plan.left >> order & 1:
                continue
            if (ends := self._soonest_end(order, plan.free)) == math.inf:
                unassigned += 1
            else:
                lateness, finish = lateness + max(ends - due, 0), max(finish, ends)
        if plan.left and unassigned == score.unassigned:
            free = [each for each, _ in plan.free]
            finish = max(finish, min((sum(free[:used]) + time) / used for used in range(1, len(free) + 1)))
            if rush_carts and not self._has_releases:
                overtaken += rush_carts * _overtakings(((0.0, free[0]),), plan.others_begin)
        return Score(
            unassigned, lateness, score.rush_carts + rush_carts, overtaken, score.work + time, finish
        ).rounded()

    def _soonest_end(self, order: int, free: list[tuple[float, int]]) -> float:
        release, seconds = self._release[order], self._quickest[order]
        if self._are_endless and free:
            return max(free[0][0], release) + seconds
        ends = [_route_times(self._shifts, picker, max(now, release), seconds)[1] for now, picker in free]
        return min(ends, default=math.inf)


def _overtakings(waits: tuple[tuple[float, float], ...], begins: tuple[float, ...]) -> int:
    return sum([ready - ON_TIME <= each < until - ON_TIME for ready, until in waits for each in begins])
