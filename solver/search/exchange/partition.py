"""Set partitioning: the best way to cover a wave with carts that the search has seen, by HiGHS."""

from typing import Any

import numpy as np

from ...effort import Effort
from ...jit import Floats, Ints
from ...model.problem import Problem
from ...wave import bounds_of
from . import tuning


def recombined(problem: Problem, pool: Ints, lengths: Floats, to_beat: float, effort: Effort) -> Ints | None:
    """Return each order's cart in the best solution found, if any. The rows of `pool` are padded with -1."""
    import highspy

    relaxed = _model(problem, pool, lengths, whole=False)
    _run(relaxed, effort)
    if relaxed.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    # A cart whose reduced cost is past the gap is in no better solution.
    reduced, gap = np.array(relaxed.getSolution().col_dual), to_beat - relaxed.getObjectiveValue()
    kept = np.argsort(reduced, kind="stable")[: min(tuning.MODEL_CARTS, np.count_nonzero(reduced < gap))]
    if gap < 1e-6 or not len(kept) or effort.left() <= 0:
        return None

    whole = _model(problem, pool[kept], lengths[kept], whole=True)
    whole.setOptionValue("objective_bound", to_beat - 1e-6)
    _run(whole, effort)
    if whole.getInfo().primal_solution_status != highspy.kSolutionStatusFeasible:
        return None
    chosen = pool[kept[np.array(whole.getSolution().col_value) > 0.5]]
    cart_of = np.empty(len(problem), np.int64)
    cart_of[chosen[chosen >= 0]] = np.nonzero(chosen >= 0)[0]
    return cart_of


def _run(highs: Any, effort: Effort) -> None:
    """Run HiGHS within the limits. It calls back often, which gives the caller a turn. No exception may cross it."""
    raised: list[BaseException] = []

    def check(event: Any) -> None:
        try:
            out_of_time = bool(raised) or effort.left() <= 0
        except BaseException as error:
            raised.append(error)
            out_of_time = True
        if out_of_time:
            event.interrupt()

    highs.setOptionValue("time_limit", max(effort.left(), 0.001))
    highs.cbSimplexInterrupt.subscribe(check)
    highs.cbMipInterrupt.subscribe(check)
    highs.run()
    if raised:
        raise raised[0]


def _model(problem: Problem, pool: Ints, lengths: Floats, whole: bool) -> Any:
    """Build the model: a row for each order; one for the number of carts, which tightens the bound; one for rush."""
    import highspy

    orders, carts = len(problem), len(pool)
    has_rush = (problem.orders.rush[pool] & (pool >= 0)).any(axis=1)
    rows = np.column_stack([pool, np.full(carts, orders), np.where(has_rush, orders + 1, -1)])
    model: Any = highspy.HighsLp()
    model.num_col_, model.num_row_ = carts, orders + 2
    model.col_cost_, model.col_lower_ = lengths, np.zeros(carts)
    model.col_upper_ = np.full(carts, 1 if whole else np.inf)
    model.row_lower_ = np.append(np.ones(orders), [problem.fewest_carts, 0])
    model.row_upper_ = np.append(np.ones(orders), [np.inf, problem.rush_carts])
    model.a_matrix_.start_ = bounds_of((rows >= 0).sum(axis=1))
    model.a_matrix_.index_, model.a_matrix_.value_ = rows[rows >= 0], np.ones(np.count_nonzero(rows >= 0))
    if whole:
        model.integrality_ = [highspy.HighsVarType.kInteger] * carts
    highs: Any = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "presolve": "off", "mip_max_nodes": tuning.MODEL_NODES}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    highs.passModel(model)
    return highs
