"""Exports that hold several warehouses or owners, whose bins have the same codes. A layout is of one warehouse."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING

from ...schemas import Pick
from ...schemas.errors import quoted
from ...schemas.names import label
from ..column_choices import NO_COLUMN
from ..headers.roles import Role
from ..notes import InputError
from ..settings import JobName, Settings
from ..sheets.sheet import cleaned
from .table import OrderLines

if TYPE_CHECKING:
    from ...solver.facade import LocationIndex

_Visit = tuple[str, Pick]  # A site, and one of its picks.

_SAMPLE = 3000  # Picks, from all over the file.
_MOST_PAIRS = 100
_MOST_SITES = 50
_NEARLY_ALL = 0.8
_FEWEST_CLASHES = 3  # To go by, where the header says nothing.
_WAREHOUSE = Role(
    "building",
    "",
    headers=[
        """warehouse warehousename whse whs =wh =building =site =sitename plant facility =dc distributioncenter
        distributioncentre fulfillmentcenter =location werk =lager =standort entrepot =depot almacen bodega
        armazem magazzino magazijn magazyn 仓库 仓库名称 工厂"""
    ],
    ruled_out=["dest", "target", "to", "ship", "receiv", "customer", "deliver", "ziel"],
)
_OWNER = Role("owner", "", headers=["owner client company tenant storer mandant eigentumer proprietaire 货主"])


def check_one_site(lines: OrderLines, settings: Settings, places: "LocationIndex", job: JobName) -> None:
    """Warn where a column shows that the lines are of several warehouses. Slotting refuses, where that is sure."""
    chosen = settings.chosen()
    columns = {each.index: each.role for each in lines.matching.read if each.role in ("building", "owner")}
    for each in lines.matching.unread:
        columns[each.index] = next((role.name for role in (_WAREHOUSE, _OWNER) if role.rank(each.header)), "")
    if not columns:
        return
    every = 1 + sum(map(len, lines.orders.values())) // _SAMPLE
    picks = list(islice(chain.from_iterable(lines.orders.values()), 0, None, every))
    has_mixed_bins = len({(pick.location, pick.sku) for pick in picks}) > len({pick.location for pick in picks})
    if not (has_mixed_bins or "building" in columns.values()):
        return
    rows = [lines.sheet.rows[int(pick.id)] for pick in picks]
    of_one_item = list(islice(_pairs_of_one_item(picks), _MOST_PAIRS))
    of_one_order = list(islice(((own[0], own[-1]) for own in lines.orders.values() if len(own) > 1), _MOST_PAIRS))
    for index, role in sorted(columns.items(), key=lambda column: column[1] != "building"):
        # Most columns are ruled out by a few pairs of picks, which is much quicker than by the whole sample.
        if not role and _count_apart(lines, index, of_one_order):
            continue
        if role != "building" and 2 * _count_apart(lines, index, of_one_item) > len(of_one_item):
            continue
        names = {row[index] for row in rows}
        if chosen.get(role or "building") == NO_COLUMN or not 1 < len(names) <= _MOST_SITES:
            continue
        site_of = {name: label(cleaned(name)) for name in names}
        visits = [(site, pick) for pick, row in zip(picks, rows, strict=True) if (site := site_of[row[index]])]
        if not (role or _is_steady(visits)):
            continue
        clashes = _bins_with_other_items(visits)
        if _share_an_aisle(visits, places) if role == "building" else len(clashes) >= (1 if role else _FEWEST_CLASHES):
            _tell(lines, index, role, names, clashes, refuses=job == "slot" and role == "building" and bool(clashes))
            return


def _pairs_of_one_item(picks: list[Pick]) -> Iterator[tuple[Pick, Pick]]:
    """Pair each pick with the first that took the same item from the same bin."""
    firsts: dict[tuple[str | None, str | None], Pick] = {}
    for pick in picks:
        if (first := firsts.setdefault((pick.location, pick.sku), pick)) is not pick:
            yield first, pick


def _count_apart(lines: OrderLines, index: int, pairs: list[tuple[Pick, Pick]]) -> int:
    """Count the pairs that have two values in this column."""
    cells = ([lines.sheet.rows[int(pick.id)][index] for pick in pair] for pair in pairs)
    return sum(bool(one and other) and one.casefold().strip() != other.casefold().strip() for one, other in cells)


def _share_an_aisle(visits: list[_Visit], places: "LocationIndex") -> bool:
    """Whether one aisle has picks of several sites. Halls of one layout have aisles of their own."""
    found = {(site, pick.aisle, pick.location) for site, pick in visits}
    aisles = {(site, aisle or place[0]) for site, aisle, code in found if (place := aisle or places.find(code or ""))}
    return len(aisles) > len({aisle for _, aisle in aisles})


def _bins_with_other_items(visits: list[_Visit]) -> list[str]:
    """List the bins that hold other items for each site, if nearly all shared bins do.

    Customers and carriers share bins too, but get the same items from them.
    """
    items: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for site, pick in visits:
        if pick.location and pick.sku:
            items[pick.location][site].add(pick.sku)
    shared = {code: list(by_site.values()) for code, by_site in items.items() if len(by_site) > 1}
    clashes = [code for code, own in shared.items() if len(set().union(*own)) == sum(map(len, own))]
    return clashes if len(clashes) >= _NEARLY_ALL * len(shared) else []


def _is_steady(visits: list[_Visit]) -> bool:
    """Whether each value's bins give the same item again and again."""
    bins = {(site, pick.location) for site, pick in visits}
    items = {(site, pick.location, pick.sku) for site, pick in visits}
    repeats = len(visits) - len(bins)
    return repeats >= _FEWEST_CLASHES and len(visits) - len(items) >= _NEARLY_ALL * repeats


def _tell(lines: OrderLines, index: int, role: str, names: set[str], clashes: list[str], refuses: bool) -> None:
    sheet, key = lines.sheet, role or "building"
    sites = sorted({label(name): name for name in sorted(map(cleaned, names)) if name}.values())
    what = {"building": "names {} warehouses", "owner": "names {} owners", "": "may name {} warehouses"}[role]
    text = f"{quoted(sheet.header[index])} {what.format(len(sites))}, such as {quoted(sites[0])} and {quoted(sites[1])}"
    text += f", and the bin {quoted(clashes[0])} holds other items for each." if clashes else ", in the same aisles."
    remedy = "Export one at a time. If they do share one floor, give {column:{key}=none}."
    if refuses:
        raise InputError(f"{sheet.path}: {text}", remedy, file=sheet.path.name, role=key, key=key, sites=sites)
    text += " All their lines are taken to lie on this one floor."
    sheet.warn("several_sites", text, remedy, role=key, key=key, sites=sites)
