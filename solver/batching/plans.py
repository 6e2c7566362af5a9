"""A choice of carts made whole: routed, scheduled where there are pickers, and written out."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...schemas import Load, Request, Route
from .. import engines
from ..effort import Effort
from ..floors.floor import Floor
from ..floors.lanes import DECIMALS
from ..jit import Ints
from ..lines.to_arrays import Lines
from ..lines.to_routes import distance_array, routes_of, total_of
from ..scheduling.schedule import Jobs, Schedule, jobs_of
from ..scheduling.search import first_schedule
from ..stock.drawing import Drawing, keep_shorter, share_of_time
from ..stock.visits import Visit, lines_of
from ..wave import Tours, Wave, bounds_of, runs_from
from . import tuning
from .admission import Admitted
from .problem import Problem
from .splitting import demand_of


@dataclass
class Plan:
    problem: Problem
    members: Ints  # The orders, cart after cart.
    first: Ints
    wave: Wave
    tours: Tours
    walks: list[list[Visit]] | None = None  # By cart, once its bins are chosen anew.

    def __post_init__(self) -> None:
        self.distances = distance_array(self.wave, self.tours)
        self.distance = total_of(self.distances.tolist())
        timing = self.problem.timing
        self.schedule: Schedule | None = first_schedule(self.jobs()) if timing and timing.pickers else None

    def jobs(self) -> Jobs:
        timing, members = self.problem.timing, self.members
        assert timing is not None
        due = self.problem.due[members] if len(self.problem.due) else np.full(len(members), np.inf)
        job_of = np.repeat(np.arange(len(self.wave)), np.diff(self.first))
        return jobs_of(
            timing.seconds(self.distances, self.wave.sizes), job_of, due, self.problem.rush[members], timing.available
        )

    @property
    def merit(self) -> tuple[float, ...]:
        if self.schedule:
            return self.schedule.merit
        timing = self.problem.timing
        return (float(timing.seconds(self.distances, self.wave.sizes).sum()) if timing else self.distance,)

    @property
    def numbers(self) -> Ints:
        """Of the wave's picks, in the problem's wave."""
        return runs_from(self.problem.wave.first[self.members], self.problem.wave.sizes[self.members])


def routed(algorithm: str, floor: Floor, problem: Problem, cart_of: Ints, effort: Effort) -> Plan:
    """Carts with rush orders come first, and otherwise the cart with the earliest order does."""
    urgency = np.arange(len(cart_of)) + len(cart_of) * ~problem.rush
    turn = np.full(cart_of.max() + 1, 2 * len(cart_of))
    np.minimum.at(turn, cart_of, urgency)
    members = np.argsort(turn[cart_of], kind="stable")
    first = bounds_of(np.unique(turn[cart_of], return_counts=True)[1])
    wave = problem.wave_of(members, first)
    return Plan(problem, members, first, wave, _tours(algorithm, floor, wave, effort))


def _tours(algorithm: str, floor: Floor, wave: Wave, effort: Effort) -> Tours:
    # On many blocks, proving hundreds of routes can take the whole limit. Choosing the carts saves far more.
    share = tuning.PROVING_SHARE if wave.rank is None else tuning.PROVING_SHARE_WITH_RANKS
    proving = share * effort.seconds if algorithm in ("auto", "network") else effort.proving_seconds / 2
    limits = effort.part(tuning.ROUTING_SHARE * effort.seconds, tuning.KICKS_PER_PICK * len(wave.lane), proving)
    return engines.route(floor, wave, algorithm, limits)


def _walks(plan: Plan, visits: list[Visit]) -> list[list[Visit]]:
    """By cart, in the wave's order. Each visit's owner is its order's number in the problem."""
    owner = plan.problem.wave.list_of_pick().tolist()
    listed = [visits[each]._replace(owner=owner[each]) for each in plan.numbers.tolist()]
    return [listed[begin:end] for begin, end in pairwise(plan.wave.first.tolist())]


def with_better_bins(
    algorithm: str, floor: Floor, plan: Plan, visits: list[Visit], drawing: Drawing, choosing: Effort, effort: Effort
) -> Plan:
    """Each cart in turn gives its bins back and takes the best that there are, so none gets worse."""
    timing, to_come = plan.problem.timing, len(visits)
    step_length = timing.pace.speed * timing.pace.seconds_per_line if timing else 0.0
    walks, lengths, proven = [], plan.tours.length.tolist(), []
    for cart, listed in enumerate(_walks(plan, visits)):
        begin, end = plan.wave.first[cart : cart + 2].tolist()
        in_turn = [listed[each - begin] for each in plan.tours.order[begin:end].tolist()]
        walk, is_proven = drawing.better(in_turn, 0, step_length, share_of_time(choosing, len(listed), to_come))
        lengths[cart], to_come = walk.length if walk.length < np.inf else lengths[cart], to_come - len(listed)
        walks.append(walk.visits)
        proven.append(is_proven)
    lines = lines_of(walks, plan.wave.start, plan.wave.end, [])
    tours = _tours(algorithm, floor, lines.wave, effort)
    keep_shorter(tours, lines, lengths)
    tours.optimal[:] &= np.array(proven, bool)
    return Plan(plan.problem, plan.members, plan.first, lines.wave, tours, walks)


def routes_for(request: Request, floor: Floor, admitted: Admitted, plan: Plan, effort: Effort) -> list[Route]:
    problem, walks = plan.problem, plan.walks
    if walks is None and admitted.visits is not None:
        walks = _walks(plan, admitted.visits)
    if walks is None:
        picks, owner = (
            [admitted.picks[each] for each in plan.numbers.tolist()],
            problem.wave.list_of_pick()[plan.numbers],
        )
        lines = Lines(picks, [pick.id for pick in picks], plan.wave, [])
    else:
        lines = lines_of(walks, plan.wave.start, plan.wave.end, [])
        owner = np.array([visit.owner for walk in walks for visit in walk], np.int64)
    routes, steps = routes_of(request, floor, [""] * len(plan.wave), lines, plan.tours, effort)
    names, demand = [order.id for order in problem.orders], demand_of(problem.orders)
    owners, members, first_pick = owner[steps].tolist(), plan.members.tolist(), plan.wave.first.tolist()
    loads = np.add.reduceat(demand[plan.members], plan.first[:-1]).round(DECIMALS).tolist()
    for cart, (route, (begin, end)) in enumerate(zip(routes, pairwise(plan.first.tolist()), strict=True)):
        route.orders = list(dict.fromkeys([names[each] for each in members[begin:end]]))
        route.totes = totes = {name: tote for tote, name in enumerate(route.orders, 1)}
        route.sequence_totes = [totes[names[each]] for each in owners[first_pick[cart] : first_pick[cart + 1]]]
        route.load = Load(len(totes), int(loads[cart][1]), *loads[cart][2:])
    if plan.schedule and problem.timing:
        problem.timing.assign(routes, plan.schedule)
        routes = [routes[each] for each in plan.schedule.sequence.tolist()]
    for number, route in enumerate(routes, 1):
        route.id = f"cart-{number}"
    return routes
