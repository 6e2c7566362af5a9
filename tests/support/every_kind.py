"""A program that compiles the kernels, and then solves requests of every kind with compiling forbidden.

It fails, too, if a function was compiled for two types of argument, which is mostly for want of a dtype. Functions that
only kernels call are seen only while those are compiled, and so only with an empty cache.
"""

import gc
import random

from numba.core.dispatcher import Dispatcher

from pickroute.schemas import decode_request
from pickroute.solver import solve
from pickroute.solver.facade import compile_kernels, refuse_to_compile_while
from support.cases import encoded, picks_at, random_layout, random_place, request, solved
from support.walks import random_floor

# The proof keeps its matrix in doubles, and the search in singles.
FOR_TWO_TYPES = {"pick_when_passing"}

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

# Empty arrays, and whole numbers in structs built in Python, are where NumPy guesses another type.
for _ in range(150):
    layout, closed, place = random_floor(rng)
    sizes = rng.choice([[], [0], [0, 0], [0, 1], [1], [3, 20]])
    lists = [
        {"id": str(i), "picks": [{"id": str(n), "rank": rng.choice([0, i]), **place()} for n in range(size)]}
        for i, size in enumerate(sizes)
    ]
    kind = rng.choice([{"pick_lists": lists}, {"pick_lists": None, "orders": lists, "cart": {"orders": 2}}])
    kind |= rng.choice([{}, {"stock": []}, {"stock": [{"sku": "nut", "quantity": 1, **place()} for _ in range(3)]}])
    kind |= rng.choice([{}, {"pace": {"speed": 1}, "pickers": [{"id": "one"}]}])
    for each in lists[-1:] if "stock" in kind and rng.random() < 0.6 else []:
        each["picks"].append({"id": "nuts", "sku": "nut"})
    asked = decode_request(encoded(layout=layout, closed=closed, include_path=True, work_limit=50, **kind))
    for part in [*(asked.stock or []), *(asked.pickers or []), asked.pace]:
        for field in part.__struct_fields__ if part else ():
            if isinstance(value := getattr(part, field), float) and value.is_integer():
                setattr(part, field, int(value))
    solve(asked)

for compiled in [each for each in gc.get_objects() if type(each) in Dispatcher.__subclasses__()]:
    if compiled.__module__.startswith("pickroute.") and compiled.__name__ not in FOR_TWO_TYPES:
        assert len(compiled.signatures) <= 1, (compiled.__module__, compiled.__name__, compiled.signatures)
