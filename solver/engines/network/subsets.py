"""The dynamic program of Bellman, Held and Karp, over the subsets of a short list's spots."""

import numpy as np

from ...jit import Floats, Ints, inner

MOST_SPOTS = 14


@inner
def shortest_order(distance: Floats, spots: int, best: Floats, order: Ints) -> None:
    """Node 0 is the start as a row and the end as a column; the spots are nodes 1 on.

    best[subset * spots + last] is the shortest walk from the start through the subset that ends at `last`.
    """
    for subset in range(1, 1 << spots):
        for last in range(spots):
            rest, length = subset ^ (1 << last), np.inf
            if rest == 0:
                length = distance[0, last + 1]
            elif rest < subset:
                for before in range(spots):
                    walked = best[rest * spots + before] + distance[before + 1, last + 1]
                    length = walked if walked < length else length
            best[subset * spots + last] = length

    subset, following = (1 << spots) - 1, 0
    for place in range(spots - 1, -1, -1):
        chosen, length = 0, np.inf
        for last in range(spots):
            walked = best[subset * spots + last] + distance[last + 1, following]
            if walked < length:
                chosen, length = last, walked
        order[place], subset, following = chosen + 1, subset ^ (1 << chosen), chosen + 1
