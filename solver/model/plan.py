"""A plan: each order's cart, each line's bins, and each cart's route, picker and turn."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from ..jit import Flags, Ints
from ..wave import Tours, Wave
from .evaluation import Carts, Evaluation, Score, evaluate
from .problem import Problem
from .stock import Takes
from .times import Schedule


class Draft(NamedTuple):
    """What a search has chosen, before it is routed and evaluated."""

    cart_of: Ints  # By order. Numbers may be left unused.
    takes: Takes
    is_in_walking_order: bool = False  # Whether each cart's takes are a good route as they come.
    schedule: Schedule | None = None


@dataclass(frozen=True)
class Plan:
    carts: Carts
    takes: Takes  # Cart after cart. These are the picks of the wave.
    wave: Wave
    tours: Tours
    schedule: Schedule | None  # Where there are pickers.
    evaluation: Evaluation
    has_best_bins: Flags  # By cart: whether it is proven that no other bins would serve it better.
    has_best_carts: bool = False  # Whether every choice of carts was tried, and no search need look for another.
    is_optimal: bool = False  # Whether it is proven that no plan has a better score.

    @property
    def score(self) -> Score:
        return self.evaluation.score

    def as_draft(self) -> Draft:
        return Draft(self.carts.cart_of, self.takes.select(self.tours.order), True, self.schedule)

    def with_schedule(self, problem: Problem, schedule: Schedule) -> "Plan":
        return replace(self, schedule=schedule, evaluation=evaluate(problem, self.carts, schedule))


def best_of(*plans: Plan) -> Plan:
    """Return the plan with the best score; of equals, the last."""
    return min(reversed(plans), key=lambda plan: plan.score)
