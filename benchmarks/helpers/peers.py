"""Other solvers, on a matrix of whole distances between a list's distinct spots. Node 0 is the depot."""

import time
from itertools import pairwise

import fast_tsp
import numpy as np
import pyvrp
from ortools.sat.python import cp_model

from pickroute.schemas import Layout, Pick, PickList, Request
from pickroute.solver import prepare
from pickroute.solver.effort import Effort
from pickroute.solver.floors.matrix import walk_matrix

Matrix = list[list[int]]

_MOST_SECONDS = 8


def distances(layout: Layout, picks: list[Pick]) -> list[list[float]]:
    """Between the depot and the picks."""
    floor = prepare(layout)
    lane, position = map(np.array, zip(floor.depot[:2], *map(floor.places.of_pick, picks), strict=True))
    return walk_matrix(floor, lane, position, Effort(Request("matrix", "floor"), None)).tolist()


def matrix_of(layout: Layout, pick_list: PickList, scale: float = 1) -> Matrix:
    distinct = {(pick.aisle, pick.y): pick for pick in pick_list.picks}
    return np.rint(scale * np.array(distances(layout, [*distinct.values()]))).astype(int).tolist()


def length_of(matrix: Matrix, tour: list[int]) -> int:
    return sum(matrix[a][b] for a, b in pairwise([*tour, tour[0]]))


def by_fast_tsp(matrix: Matrix, seconds: float) -> int:
    return length_of(matrix, fast_tsp.find_tour(matrix, seconds, max_threads=1))


def fast_tsp_seconds_to(matrix: Matrix, optimum: float) -> float:
    """The time of the first call, with ever larger budgets, that reaches the optimum or takes too long."""
    budget = 1e-5
    while True:
        began = time.perf_counter()
        tour = fast_tsp.find_tour(matrix, budget, max_threads=1)
        seconds = time.perf_counter() - began
        if length_of(matrix, tour) <= optimum or budget > _MOST_SECONDS:
            return seconds
        budget *= 1.5


def by_pyvrp(matrix: Matrix, seconds: float) -> int:
    model = pyvrp.Model()
    places = [model.add_location(0, 0) for _ in matrix]
    model.add_depot(places[0])
    model.add_vehicle_type(1)
    for place in places[1:]:
        model.add_client(place)
    for row, here in zip(matrix, places, strict=True):
        for distance, there in zip(row, places, strict=True):
            model.add_edge(here, there, distance)
    return model.solve(pyvrp.stop.MaxRuntime(seconds), display=False).best.distance()


def proven_by_cp_sat(matrix: Matrix) -> tuple[int, float]:
    """The optimum, and the seconds that one core took to prove it, not counting the building of the model."""
    model, nodes = cp_model.CpModel(), range(len(matrix))
    arcs = [(a, b, model.new_bool_var("")) for a in nodes for b in nodes if a != b]
    model.add_circuit(arcs)
    model.minimize(sum(matrix[a][b] * used for a, b, used in arcs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2  # With the subtour cuts; the default is far slower on tours.
    if solver.solve(model) != cp_model.OPTIMAL:
        raise RuntimeError("CP-SAT proved nothing")
    return round(solver.objective_value), solver.wall_time


def cp_sat_seconds_to(matrix: Matrix, optimum: float) -> float:
    proven, seconds = proven_by_cp_sat(matrix)
    assert proven == optimum
    return seconds
