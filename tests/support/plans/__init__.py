"""An independent judge of whole plans: bins, carts, pickers and turns. It shares no code with the solver."""

import pytest

pytest.register_assert_rewrite("support.plans.checking")

from support.plans.brute_force import best_score, least_cost  # noqa: E402
from support.plans.checking import check_plan  # noqa: E402
from support.plans.generator import random_request, tiny_request  # noqa: E402
from support.plans.score import TOLERANCE, Score  # noqa: E402

__all__ = ["TOLERANCE", "Score", "best_score", "check_plan", "least_cost", "random_request", "tiny_request"]
