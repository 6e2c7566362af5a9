"""Of equally short walks, the one that is easier to follow."""

import random
from itertools import pairwise, permutations

import pytest

from support.cases import block, picks_at, request, solved

DEPOT, BACK = ("A1", 0), 11


def between(a, b):
    if a[0] == b[0]:
        return abs(a[1] - b[1])
    return 3 * abs(int(a[0][1]) - int(b[0][1])) + min(a[1] + b[1], 2 * BACK - a[1] - b[1])


def length(places):
    return sum(between(*leg) for leg in pairwise([DEPOT, *places, DEPOT]))


def changes_of_aisle(places):
    return sum(a[0] != b[0] for a, b in pairwise(places))


@pytest.mark.parametrize("algorithm", ["rectangular", "modified", "frontier", "network"])
def test_an_aisle_is_entered_twice_only_where_that_is_shorter_and_a_dead_end_is_picked_on_the_way_in(algorithm):
    rng = random.Random(1)
    for _ in range(120):
        places = sorted({(f"A{rng.randint(2, 4)}", rng.randint(1, BACK - 1)) for _ in range(5)})
        asked = request(layout=block([0, 3, 6, 9], [0, BACK]), picks=picks_at(*places), algorithm=algorithm)
        (route,) = solved(asked)["routes"]
        walked = [places[int(pick[1:]) - 1] for pick in route["sequence"]]
        best = min((length(each), changes_of_aisle(each)) for each in permutations(places))
        assert (route["distance"], changes_of_aisle(walked)) == best, walked
        for before, here, after in zip([DEPOT, *walked], walked, walked[1:], strict=False):
            either_end = before[0] != here[0] and before[1] + here[1] == BACK
            passes = between(before, after) + between(after, here) == between(before, here)
            assert not (passes and here[0] == after[0] and not either_end), walked
