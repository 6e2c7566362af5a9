"""An independent judge: the floor as a graph of points, Floyd-Warshall, and every order of the picks.

It reads plain dictionaries and shares no code with the solver.
"""

import math
from functools import cache
from itertools import pairwise, permutations

import numpy as np


def rounded(x, y):
    return round(x, 6), round(y, 6)


class Segment:
    """A straight piece of a lane. `low` and `high` are its ends in the lane's own positions."""

    def __init__(self, lane, low, high, tail, head, length, forward=True, backward=True):
        self.lane, self.low, self.high, self.tail, self.head = lane, low, high, tail, head
        self.length, self.forward, self.backward = length, forward, backward

    def at(self, position):
        share = (position - self.low) / (self.high - self.low)
        return rounded(*(a + share * (b - a) for a, b in zip(self.tail, self.head, strict=True)))

    def position_of(self, point):
        span = math.dist(self.tail, self.head)
        out, rest = math.dist(self.tail, point), math.dist(point, self.head)
        along = self.low + (self.high - self.low) * out / span
        return along if abs(out + rest - span) < 1e-5 and math.dist(self.at(along), point) < 1e-5 else None


def grid_segments(layout, points):
    aisles = sorted(layout["aisles"], key=lambda aisle: aisle["x"])
    cross = layout["cross_aisles"]

    def levels(aisle):
        return [*cross[:-1], cross[0] + aisle["length"] if "length" in aisle else cross[-1]]

    for aisle in aisles:
        x, way = aisle["x"], aisle.get("one_way")
        for low, high in pairwise(levels(aisle)):
            ways = way != "to_front", way != "to_back"
            yield Segment(aisle["name"], low, high, (x, low), (x, high), high - low, *ways)
    for left, right in pairwise(aisles):
        given = {0: left.get("front_to_next"), len(cross) - 1: left.get("back_to_next")}
        for row, (y, next_y) in enumerate(zip(levels(left), levels(right), strict=True)):
            tail, head = (left["x"], y), (right["x"], next_y)
            yield Segment(cross[row], tail[0], head[0], tail, head, given.get(row) or math.dist(tail, head))
    xs = [point["x"] for point in points if "x" in point]
    for aisle, x in ((aisles[0], min([*xs, aisles[0]["x"]])), (aisles[-1], max([*xs, aisles[-1]["x"]]))):
        low, high = sorted([x, aisle["x"]])
        for row, y in enumerate(levels(aisle) if low < high else []):
            yield Segment(cross[row], low, high, (low, y), (high, y), high - low)


def apart_by_storey(junction):
    """Where a junction lies once the storeys are laid side by side, so that no two share a point."""
    storey = junction.get("storey", 0)
    return junction["x"] + 1000 * storey, junction["y"] + 777.7 * storey


def passage_segments(layout):
    xy = {each["name"]: apart_by_storey(each) for each in layout["junctions"]}
    for passage in layout["passages"]:
        legs, low = list(pairwise(xy[name] for name in passage["junctions"])), 0
        drawn = sum(math.dist(*leg) for leg in legs)
        for tail, head in legs:
            length = math.dist(tail, head) * passage.get("length", drawn) / drawn
            yield Segment(passage["name"], low, low + length, tail, head, length, True, not passage.get("one_way"))
            low += length


class Oracle:
    def __init__(self, layout, pick_list, closed=()):
        self.layout = layout
        self.closed = [
            (each.get("aisle", each.get("cross_aisle")), *each.get("between", (-1e9, 1e9))) for each in closed
        ]
        self.start, self.end = (pick_list.get(end, layout["depot"]) for end in ("start", "end"))
        self.segments = list(
            passage_segments(layout) if "passages" in layout else grid_segments(layout, [self.start, self.end])
        )
        self.spot = {pick["id"]: self.point(pick) for pick in pick_list["picks"]}
        self.ends = self.point(self.start), self.point(self.end)
        self.offsets = self.start.get("offset", 0) + self.end.get("offset", 0)
        edges = self.edges([*self.spot.values(), *self.ends])
        self.index = {point: i for i, point in enumerate({point for pair in edges for point in pair})}
        self.distance = np.full((len(self.index),) * 2, np.inf)
        np.fill_diagonal(self.distance, 0)
        for (tail, head), length in edges.items():
            self.distance[self.index[tail], self.index[head]] = length
        for via in range(len(self.index)):
            self.distance = np.minimum(self.distance, self.distance[:, via, None] + self.distance[via])

    def point(self, place):
        place = self.layout["locations"][place["location"]] if "location" in place else place
        if "junction" in place:
            return rounded(
                *apart_by_storey(next(x for x in self.layout["junctions"] if x["name"] == place["junction"]))
            )
        if "x" in place:
            return rounded(place["x"], place["y"])
        on_lane = (segment for segment in self.segments if segment.lane == place["aisle"])
        return next(each for each in on_lane if each.low <= place["y"] <= each.high + 1e-9).at(place["y"])

    def edges(self, points):
        """The segments cut at the given points, as directed edges. A forbidden one is infinitely long."""
        edges = {}
        for segment in self.segments:
            cuts = {rounded(*segment.tail): segment.low, rounded(*segment.head): segment.high}
            for point in points:
                if point not in cuts and (position := segment.position_of(point)) is not None:
                    cuts[point] = position
            for (tail, low), (head, high) in pairwise(sorted(cuts.items(), key=lambda cut: cut[1])):
                length = segment.length * (high - low) / (segment.high - segment.low)
                if any(lane == segment.lane and min(high, b) - max(low, a) > 1e-4 for lane, a, b in self.closed):
                    length = math.inf
                for pair, allowed in (((tail, head), segment.forward), ((head, tail), segment.backward)):
                    edges[pair] = min(edges.get(pair, math.inf), length if allowed else math.inf)
        return edges

    def through(self, points):
        stops = [self.index[point] for point in (self.ends[0], *points, self.ends[1])]
        return self.offsets + sum(self.distance[a, b] for a, b in pairwise(stops))

    def walked(self, sequence):
        return self.through([self.spot[each] for each in sequence]) if sequence else 0

    def optimum(self):
        return min(map(self.through, permutations(set(self.spot.values())))) if self.spot else 0

    def optimum_by_rank(self, picks):
        """The shortest walk that keeps the picks' ranks, by a program over the sets of stops that are left."""
        stops = frozenset((pick.get("rank", 0), self.index[self.spot[pick["id"]]]) for pick in picks)
        distance, (start, end) = self.distance.tolist(), (self.index[point] for point in self.ends)

        @cache
        def onward(here, left):
            if not left:
                return distance[here][end]
            lowest = min(left)[0]
            return min(distance[here][x] + onward(x, left - {(rank, x)}) for rank, x in left if rank == lowest)

        return self.offsets + onward(start, stops) if picks else 0

    def most_picks(self):
        """How many of the picks the best choice of spots takes in, where no walk takes in them all."""
        spots = list(self.spot.values())
        subsets = (each for size in range(len(set(spots)) + 1) for each in permutations(set(spots), size))
        return max(sum(spot in each for spot in spots) for each in subsets if self.through(each) < math.inf)

    def path_length(self, path, sequence):
        """Follow a path edge by edge, and check that it passes the picks in the stated order."""
        path = [rounded(*point) for point in path]
        if not sequence:
            assert path == [self.ends[0]]
            return 0
        assert (path[0], path[-1]) == self.ends
        edges = self.edges([*path, *self.spot.values()])
        points = {point for pair in edges for point in pair}
        passed = [path[0]]
        for here, there in pairwise(path):
            line = Segment(None, 0, 1, here, there, 0)
            on_line = [point for point in points if point != here and line.position_of(point) is not None]
            passed += sorted(on_line, key=line.position_of)
        at = 0
        for each in sequence:
            at = passed.index(self.spot[each], at)
        return self.offsets + sum(edges[pair] for pair in pairwise(passed))
