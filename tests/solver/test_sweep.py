"""A quick part of `benchmarks.sweep`: tiny requests with all features drawn together, against the oracle."""

import pytest

from support.sweep import check_lists, check_planning

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_every_engine_meets_the_oracle_with_ends_ranks_closures_one_way_aisles_and_storeys(first):
    provers = set().union(*map(check_lists, range(first, first + 100)))
    assert provers >= {"network", "frontier", "one_way"}


@pytest.mark.parametrize("first", [5000, 5100])
def test_every_plan_is_valid_and_none_is_falsely_called_optimal(first):
    assert sum(map(check_planning, range(first, first + 100))) >= 20
