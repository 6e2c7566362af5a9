"""A program that compiles the kernels, and then solves requests of every kind with compiling forbidden."""

import random

from pickroute.solver.facade import compile_kernels, refuse_to_compile_while
from support.cases import picks_at, random_layout, random_place, request, solved

compile_kernels(everything=True)
refuse_to_compile_while(lambda: True)
rng = random.Random(0)
for _ in range(150):
    layout = random_layout(rng, blocks=rng.choice([1, 1, 2, 8]))
    for aisle in layout["aisles"] if rng.random() < 0.5 else []:
        aisle["one_way"] = rng.choice([None, "to_back", "to_front"])
    size, count = rng.choice([(2, 3), (30, 3), (2, 20), (1, 300)])
    lists = [{"id": str(i), "picks": picks_at(*(random_place(rng, layout) for _ in range(size)))} for i in range(count)]
    kind = rng.choice(
        [{"pick_lists": lists}, {"pick_lists": None, "orders": lists, "cart": {"orders": 2 + count // 30}}]
    )
    closed = [{"aisle": "A1"}] * (rng.random() < 0.2)
    algorithm = rng.choice(["auto", "auto", "auto", "network", "s_shape"])
    if rng.random() < 0.3:
        kind["stock"] = [
            {"sku": "nut", "quantity": 1, **pick} for pick in picks_at(*(random_place(rng, layout) for _ in range(40)))
        ]
        kind["stock"] = [{name: value for name, value in each.items() if name != "id"} for each in kind["stock"]]
        lists[0]["picks"].append({"id": "nuts", "sku": "nut", "quantity": 4, "rank": rng.randint(0, 1)})
    if rng.random() < 0.3:
        kind |= {"pace": {"speed": 1}, "pickers": [{"id": "one"}]}
        lists[0]["due"] = 10
    solved(request(layout=layout, closed=closed, algorithm=algorithm, include_path=True, work_limit=50, **kind))
