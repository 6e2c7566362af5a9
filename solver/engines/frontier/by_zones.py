"""The frontier program on any two-way floor whose zones are narrow enough, however it was described."""

from typing import NamedTuple

import numpy as np

from ...effort import Effort
from ...floors.anchors import anchors_of
from ...floors.floor import Floor
from ...jit import Flags, Floats, Ints, free_kernel, inner, kernel, loading
from ...wave import Lists, Tours, Wave, bounds_of, same_place
from ..binding import bind
from ..pricing import DistinctSpots, Pricer, SpotBits
from ..sorting import StopBuffer, allocate_stops, sort_stops
from .engine import MOST_ROWS, MOST_ROWS_OPEN, MOST_ROWS_TO_PRICE, Frontier, gather, seconds_for
from .pricer import gather_cart, shortest
from .states import Transitions, transitions
from .stretches import DOOR, LAST_DOOR, START, StepCosts, offer_nothing, price_stretch
from .workspace import (
    CELLS_IN_A_SLICE,
    LIST,
    STOPS,
    TURN,
    FrontierWorkspace,
    TourArrays,
    allocate_workspace,
    run_next_span,
)
from .zones import TOO_WIDE, Zones, zones_of

_MOST_NODES_LOOKED_AT = 10**8  # Each list looks at every zone and door.
_MOST_JUNCTIONS_TO_PRICE = 500
_MORE_STATES = 1.8  # Than on parallel aisles, where the stretches come in one order.
_POINTS, _ENDS, _NEEDED = range(3)  # The rows of a tally, which has a column for each node.


class FrontierByZones(Frontier):
    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        if floor.grid and not floor.closures:  # It is one zone, and as wide as it looks.
            return False
        zones, lists = _on_steps(floor, wave)
        if not len(zones.slots) or len(zones.parent) * len(wave) > _MOST_NODES_LOOKED_AT:
            return False
        return _sizes(zones, lists, wave)[0] <= np.where(_is_open(lists), MOST_ROWS_OPEN, MOST_ROWS)

    def seconds(self, floor: Floor, wave: Wave) -> Floats:
        slots, steps = _sizes(*_on_steps(floor, wave), wave)
        return _MORE_STATES * seconds_for(wave, np.minimum(slots, MOST_ROWS), steps)

    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        tours, (zones, lists) = Tours.empty(wave, self.name, optimal=True), _on_steps(floor, wave)
        slots, _ = _sizes(zones, lists, wave)
        kinds, tally = 2 * slots + _is_open(lists), np.empty((3, len(zones.parent)), np.int64)
        for kind in set(kinds[wave.sizes > 0].tolist()):
            with loading():
                table = transitions(kind // 2, bool(kind % 2), any_order=True)
            chosen = np.flatnonzero(kinds == kind)
            work = allocate_workspace(table, wave.longest + 2 + len(zones.parent), len(zones.zone), 0, len(zones.zone))
            while work.cursor[LIST] < len(chosen):
                _route_lists(zones, table, lists, chosen, tally, work, TourArrays(*tours[:3]))
                effort.give_way()
        # Picks at one junction may be in different passages. Those of each come together.
        step, y, lane = lists.lane[tours.order], lists.position[tours.order], wave.lane[tours.order]
        stays = (np.diff(step) == 0) & (np.diff(y) == 0) & (np.diff(wave.list_of_pick()) == 0)
        if (stays & (np.diff(lane) != 0)).any():
            tours.order[:] = tours.order[np.lexsort((lane, bounds_of(~stays)))]
        return tours

    def pricer(self, floor: Floor, orders: Wave) -> Pricer | None:
        if (floor.grid and not floor.closures) or len(floor.lanes.xy) > _MOST_JUNCTIONS_TO_PRICE:
            return None
        spots = DistinctSpots(floor, orders)
        every = Wave(spots.lane, spots.position, np.array([0, len(spots)]), orders.start[:1], orders.end[:1])
        zones, lists = _on_steps(floor, every)
        is_open = bool(_is_open(lists)[0])
        if not len(zones.slots) or (slots := int(_sizes(zones, lists, every)[0][0])) > MOST_ROWS_TO_PRICE - is_open:
            return None
        with loading():
            table, steps = transitions(slots, is_open, any_order=True), len(zones.zone)
        work = allocate_workspace(table, len(spots) + 2 + len(zones.parent), steps, 0, steps)
        tally, ranked = np.empty((3, len(zones.parent)), np.int64), spots.ranked(np.arange(len(spots)))
        data = _ZonesPricer(ranked, lists.lane, lists.position, is_open, zones, tally, table, work)
        return Pricer(data, _connect, len(spots), lambda stops: 1e-9 * (40 * stops + steps * (100 + table.states)))


class _ZonesPricer(NamedTuple):
    spots: SpotBits
    step: Ints  # By spot.
    y: Floats
    is_open: bool
    zones: Zones
    tally: Ints
    table: Transitions
    work: FrontierWorkspace


@kernel
def _connect(binding: Ints, data: _ZonesPricer) -> None:
    bind(binding, _price, data)


@inner
def _price(data: _ZonesPricer, members: Ints, count: int) -> tuple[float, int]:
    stops = data.work.stops
    found = gather_cart(data.spots, members, count, data.step, data.y, data.is_open, stops)
    if not found:
        return 0.0, 0
    found = _add_doors(data.zones, stops, found, data.tally)
    sort_stops(stops, found)
    steps = _price_zones(data.zones, stops, found, data.tally, data.work.costs)
    return shortest(data.table, data.work, steps) + data.spots.extra, 40 * found + steps * (100 + data.table.states)


def _on_steps(floor: Floor, wave: Wave) -> tuple[Zones, Lists]:
    """The wave with steps for lanes, and the walk from each one's near end for positions."""
    with loading():
        zones, stretches = floor.memo(zones_of)

    def moved(lane: Ints, position: Floats) -> tuple[Ints, Floats]:
        anchors = anchors_of(floor.lanes, lane.copy(), position.copy())
        mark, at_junction = anchors["mark"], anchors["low"] == anchors["high"]
        inside = np.where(stretches.is_reversed[mark] == 1, anchors["in_high"], anchors["in_low"])
        step = np.where(at_junction, stretches.step_of_junction[anchors["low"]], stretches.step_of_mark[mark])
        return step, np.where(at_junction, stretches.y_of_junction[anchors["low"]], inside)

    start, end = wave.start.copy(), wave.end.copy()
    for terminals in (start, end):
        terminals["lane"], terminals["position"] = moved(terminals["lane"], terminals["position"])
    return zones, Lists(*moved(wave.lane, wave.position), wave.first, start, end)


def _is_open(lists: Lists) -> Flags:
    return ~same_place(lists.start, lists.end)


def _sizes(zones: Zones, lists: Lists, wave: Wave) -> tuple[Ints, Ints]:
    """For each list: the slots of the widest zone that it needs, and the steps of them all."""
    slots, steps = np.zeros((2, len(wave)), np.int64)
    stops, tally = allocate_stops(wave.longest + 2 + len(zones.parent), 0), np.empty((3, len(zones.parent)), np.int64)
    _measure(zones, lists, stops, tally, slots, steps)
    return slots, steps


@kernel
def _measure(zones: Zones, lists: Lists, stops: StopBuffer, tally: Ints, slots: Ints, steps: Ints) -> None:
    for each in range(len(slots)):
        if lists.first[each] == lists.first[each + 1]:
            continue
        if lists.start[each]["lane"] < 0:  # At a junction with nothing open.
            slots[each] = TOO_WIDE
            continue
        _add_doors(zones, stops, gather(lists, each, stops), tally)
        for zone in range(len(zones.slots)):
            if tally[_NEEDED, zone]:
                slots[each] = max(slots[each], zones.slots[zone], 2)
                steps[each] += zones.first[zone + 1] - zones.first[zone]


@inner
def _add_doors(zones: Zones, stops: StopBuffer, count: int, tally: Ints) -> int:
    """Add the doors that the walk must pass to the stops, and return the new count.

    A door that has stops on both its sides is a stop of each zone on the way.
    """
    for node in range(len(zones.parent)):
        tally[_POINTS, node] = tally[_ENDS, node] = tally[_NEEDED, node] = 0
    for stop in range(count):
        zone = zones.zone[stops.column[stop]]
        tally[_POINTS, zone] += 1
        tally[_ENDS, zone] += stops.label[stop] <= START
        tally[_NEEDED, zone] = 1
    points = count
    for node in zones.upwards:
        if 0 < tally[_POINTS, node] < points:
            stops.column[count], stops.y[count] = zones.door_step[node], zones.door_y[node]
            stops.label[count] = LAST_DOOR if tally[_ENDS, node] == 1 else DOOR
            tally[_NEEDED, zones.zone[zones.door_step[node]]] = 1
            count += 1
        tally[_POINTS, zones.parent[node]] += tally[_POINTS, node]
        tally[_ENDS, zones.parent[node]] += tally[_ENDS, node]
    return count


@inner
def _price_zones(zones: Zones, stops: StopBuffer, count: int, tally: Ints, costs: StepCosts) -> int:
    """Price the steps of the zones that are needed, one zone after another. Returns their number."""
    step = stop = 0
    for zone in range(len(zones.slots)):
        for own in range(zones.first[zone] + (step == 0), zones.first[zone + 1] if tally[_NEEDED, zone] else 0):
            costs.phase[step], costs.near[step], costs.far[step] = zones.phase[own], zones.near[own], zones.far[own]
            costs.first[step] = stop
            while stop < count and stops.column[stop] == own:
                stop += 1
            costs.last[step] = stop
            if zones.length[own]:  # Nothing within a zone is closed.
                price_stretch(costs.cost[:0], stops, 0.0, zones.length[own], 1.0, costs, step)
            else:
                offer_nothing(costs, step)
            step += 1
    return step


@free_kernel
def _route_lists(
    zones: Zones,
    table: Transitions,
    lists: Lists,
    chosen: Ints,
    tally: Ints,
    work: FrontierWorkspace,
    tours: TourArrays,
) -> None:
    """Route the chosen lists from the cursor on, for a slice of time."""
    cursor, cells = work.cursor, 0
    while cursor[LIST] < len(chosen) and cells < CELLS_IN_A_SLICE:
        each = chosen[cursor[LIST]]
        if not cursor[TURN]:
            count = cursor[STOPS] = _add_doors(zones, work.stops, gather(lists, each, work.stops), tally)
            sort_stops(work.stops, count)
            tours.stages[each] = _price_zones(zones, work.stops, count, tally, work.costs)
        cells += run_next_span(table, work, lists.first, each, tours)
