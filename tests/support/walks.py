"""The oracle's walks for lists whose picks have ranks or come from stock, and the check of their takes."""

import math
from collections import Counter
from itertools import chain, combinations, groupby, permutations, product

import pytest

from support.cases import random_layout, random_place
from support.floors import random_closures, random_free_form, random_storeys
from support.oracle import Oracle

FLOOR_KINDS = ["block", "irregular", "blocks", "one way", "closed", "free form", "one way and closed", "storeys"]


def random_floor(rng, kind=None):
    """A layout of the given kind or of any, its closures, and a function that gives a place on it."""
    kind = kind or rng.choice(FLOOR_KINDS)
    if kind == "free form":
        layout = random_free_form(rng)
        return (
            layout,
            [],
            lambda: {"aisle": rng.choice(layout["passages"])["name"], "y": rng.choice([0, 1.37, 3.11, 5.83, 7])},
        )
    if kind == "storeys":
        return _floor_of_storeys(rng)
    layout = random_layout(rng, kind == "irregular", 1 if kind in ("block", "irregular") else rng.randint(1, 3))
    for aisle in layout["aisles"] if "one way" in kind else []:
        aisle["one_way"] = rng.choice([None, "to_back", "to_front"])
    closed = random_closures(rng, layout) if "closed" in kind else []
    return layout, closed, lambda: dict(zip(("aisle", "y"), random_place(rng, layout), strict=True))


def _floor_of_storeys(rng):
    layout = random_storeys(rng)
    busy = rng.choices(layout["passages"], k=rng.choice([3, 20]))  # Several picks in one stretch are the hard case.

    def place():
        passage = rng.choice(busy)
        return {"aisle": passage["name"], "y": rng.randint(0, passage["length"])}

    closures = [{"aisle": rng.choice(layout["passages"])["name"], "between": [2.25, 3.75]} for _ in range(2)]
    return layout, closures[: rng.choice([0, 0, 1, 2])], place


class Judge:
    def __init__(self, layout, pick_list, stock=(), closed=()):
        self.picks, self.stock = {pick["id"]: pick for pick in pick_list["picks"]}, stock
        places = [pick for pick in pick_list["picks"] if "aisle" in pick]
        places += [each | {"id": index} for index, each in enumerate(stock)]
        self.oracle = Oracle(layout, pick_list | {"picks": places}, closed)

    def shortest(self, steps):
        """Each step is a rank and a place's id."""
        ranks = [
            [name for _, name in own] for _, own in groupby(sorted(set(steps), key=lambda x: x[0]), lambda x: x[0])
        ]
        return min(self.oracle.walked([*chain(*order)]) for order in product(*map(permutations, ranks)))

    def optimum(self, names, left=None):
        """Over every choice of bins, where no item is on two lines."""
        choices = [self._ways_to_serve(self.picks[name], left) for name in names]
        return min((self.shortest([*chain(*choice)]) for choice in product(*choices)), default=math.inf)

    def _ways_to_serve(self, pick, left):
        if "aisle" in pick:
            return [[(pick.get("rank", 0), pick["id"])]]
        bins = [index for index, each in enumerate(self.stock) if each["sku"] == pick["sku"] and left[index] > 1e-9]
        subsets = chain.from_iterable(combinations(bins, size) for size in range(1, len(bins) + 1))
        spare = ((own, sum(left[each] for each in own) - pick.get("quantity", 1) + 1e-9) for own in subsets)
        enough = [own for own, more in spare if 0 <= more < min(left[each] for each in own)]
        return [[(pick.get("rank", 0), each) for each in own] for own in enough]

    def check(self, route, left=None):
        """The route keeps the ranks, serves each line, and walks its distance. Its takes come off `left`."""
        ranks = [self.picks[name].get("rank", 0) for name in route["sequence"]]
        assert ranks == sorted(ranks)
        places, served = list(route["sequence"]), Counter()
        for step, take in enumerate(route.get("takes", ())):
            served[places[step]] += take["quantity"]
            if "stock" in take:
                assert self.stock[take["stock"]]["sku"] == self.picks[places[step]]["sku"]
                places[step] = take["stock"]
                left[take["stock"]] -= take["quantity"]
                assert take["quantity"] > 0 and left[take["stock"]] > -1e-9
        assert all(total == pytest.approx(self.picks[name].get("quantity", 1)) for name, total in served.items())
        assert route["distance"] == pytest.approx(self.oracle.walked(places) if places else 0)
