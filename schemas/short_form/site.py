"""A site of several zones, joined by doors, stairs and lifts. Each zone is parallel aisles in a place of its own."""

import math
from typing import Any

from ..errors import RequestError, invalid_layout
from ..layout import Bays, CodedAisle, Junction, Layout, Passage, Point
from ..limits import MAX_AISLES, MAX_JUNCTIONS, MAX_LOCATIONS
from .fields import Link, ParallelForm, SiteForm, Spot, ZoneForm
from .mistakes import converted
from .numbering import Names
from .parallel import ParallelAisles, with_rows_as_aisles
from .zone import Zone

MAX_ZONES = 200
_OF_THE_SITE = set(SiteForm.__struct_fields__)
_SHARED = set(ParallelForm.__struct_fields__) - _OF_THE_SITE - {"walls", "dead_ends"} | {"direction"}


def expand_site(fields: dict[str, Any]) -> tuple[Layout, list[Bays]]:
    shared = {name: value for name, value in fields.items() if name in _SHARED}
    site = converted({name: value for name, value in fields.items() if name not in {*_SHARED, "zones"}}, SiteForm)
    zones = _zones(fields["zones"], shared)
    names = Names(zones)

    def junction_at(spot: Spot, field: str) -> Junction:
        if spot.zone is None and len(zones) > 1 and spot != Spot():
            raise invalid_layout(field, "say which `zone` it is in")
        zone = zones[next(iter(zones)) if spot.zone is None else names.called(spot.zone, f"{field}.zone")]
        return zone.junction_at(zone.block.point(spot, field))

    links = []
    for kind, word in (("doors", "door"), ("stairs", "stairs"), ("lifts", "lift")):
        for index, link in enumerate(getattr(site, kind)):
            field = f"{kind}[{index}]"
            source, target = junction_at(link.source, f"{field}.from"), junction_at(link.target, f"{field}.to")
            links.append(_link(f"{word} {index + 1}", link, source, target, field))
    start = site.depot or Spot()
    depot = Point(junction=junction_at(start, "depot").name, offset=start.offset)
    end = Point(junction=junction_at(site.end, "end").name, offset=site.end.offset) if site.end else None
    if any(zone.form.rack_rows is not None for zone in zones.values()):
        site.pattern = with_rows_as_aisles(site.pattern)
    bays = [each for zone in zones.values() for each in zone.bays()]
    coded = [
        CodedAisle(each.name, zone.named(each.aisle), name) for name, zone in zones.items() for each in zone.block.coded
    ]
    layout = Layout(
        junctions=[junction for zone in zones.values() for junction in zone.junctions.values()],
        passages=[passage for zone in zones.values() for passage in zone.passages()] + links,
        closed=[closure for zone in zones.values() for closure in zone.closures()],
        depot=depot,
        end=end,
        locations=site.locations,
        codes=site.codes(bays, coded),
        unit=site.unit,
        pace=site.pace,
    )
    return layout, bays


def _zones(given: Any, shared: dict[str, Any]) -> dict[str, Zone]:
    if not isinstance(given, dict) or not 0 < len(given) <= MAX_ZONES:
        raise invalid_layout("zones", f"give from 1 to {MAX_ZONES} zones by name, each as [zones.NAME]")
    zones: dict[str, Zone] = {}
    right_edge: dict[int, float] = {}  # By storey.
    aisles = junctions = bays = 0
    for name, own in given.items():
        if not isinstance(own, dict) or not 0 < len(name) <= 100:
            raise invalid_layout(
                f"zones.{name[:100]}", "a zone has a short name, and fields such as `aisles` and `bays`"
            )
        if misplaced := _OF_THE_SITE.intersection(own):
            raise invalid_layout(
                f"zones.{name}.{min(misplaced)}", "this is for the whole site, so write it above the zones"
            )
        try:
            form = converted(shared | own, ZoneForm)
            block = ParallelAisles(form)
            aisles, junctions = aisles + len(block.aisles), junctions + len(block.aisles) * len(block.cross_aisles)
            bays += sum(len(each.y) for each in block.bays)
            if aisles > MAX_AISLES or junctions > MAX_JUNCTIONS or bays > MAX_LOCATIONS:
                limits = f"{MAX_AISLES:,} aisles, {MAX_JUNCTIONS:,} junctions or {MAX_LOCATIONS:,} different bays"
                raise invalid_layout("aisles", f"with these, the site has over {limits}")
            zones[name] = zone = Zone(name, form, block, right_edge.get(form.storey))
        except RequestError as error:
            field = error.message.rpartition("`$.layout.")[2].rstrip("`").partition(".")[0].partition("[")[0]
            within = "" if field in shared and field not in own else f"zones.{name}."
            raise RequestError(error.code, error.message.replace("`$.layout.", f"`$.layout.{within}")) from None
        right_edge[form.storey] = max(
            right_edge.get(form.storey, -math.inf), *(each.x for each in zone.junctions.values())
        )
    return zones


def _link(name: str, link: Link, source: Junction, target: Junction, field: str) -> Passage:
    if source is target:
        raise invalid_layout(field, "it leads from a place to the same place")
    if link.length is None and (source.storey != target.storey or not field.startswith("doors")):
        raise invalid_layout(field, "say as its `length` how far a picker could walk in the time that it takes")
    if (source.x, source.y, source.storey) == (target.x, target.y, target.storey):
        raise invalid_layout(field, "both its ends lie at one point; move a zone a little, with `at`")
    return Passage(name, [source.name, target.name], link.length, link.one_way)
