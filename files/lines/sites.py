"""Exports that hold several warehouses or owners, whose bins have the same codes. A layout is of one warehouse."""

from collections import defaultdict
from itertools import islice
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

_Visit = tuple[str, str, Pick]  # The site, the order, and its pick.

_SAMPLE = 3000  # Picks, from all over the file.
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
    picks = ((order, pick) for order, own in lines.orders.items() for pick in own)
    sample = [(order, pick, lines.sheet.rows[int(pick.id)]) for order, pick in islice(picks, 0, None, every)]
    contents = {(pick.location, pick.sku) for _, pick, _ in sample}
    has_mixed_bins = len(contents) > len({code for code, _ in contents})
    for index, role in sorted(columns.items(), key=lambda column: column[1] != "building"):
        if chosen.get(role or "building") == NO_COLUMN or not (has_mixed_bins or role == "building"):
            continue
        names = {row[index] for _, _, row in sample}
        if not 1 < len(names) <= _MOST_SITES:
            continue
        site_of = {name: label(cleaned(name)) for name in names}
        visits = [(site_of[row[index]], order, pick) for order, pick, row in sample if site_of[row[index]]]
        if not (role or _is_like_a_site(visits)):
            continue
        clashes = _bins_with_other_items(visits)
        if _share_an_aisle(visits, places) if role == "building" else len(clashes) >= (1 if role else _FEWEST_CLASHES):
            _tell(lines, index, role, names, clashes, refuses=job == "slot" and role == "building" and bool(clashes))
            return


def _share_an_aisle(visits: list[_Visit], places: "LocationIndex") -> bool:
    """Whether one aisle has picks of several sites. Halls of one layout have aisles of their own."""
    found = {(site, pick.aisle, pick.location) for site, _, pick in visits}
    aisles = {(site, aisle or place[0]) for site, aisle, code in found if (place := aisle or places.find(code or ""))}
    return len(aisles) > len({aisle for _, aisle in aisles})


def _bins_with_other_items(visits: list[_Visit]) -> list[str]:
    """List the bins that hold other items for each site, if nearly all shared bins do.

    Customers and carriers share bins too, but get the same items from them.
    """
    items: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
    for site, _, pick in visits:
        if pick.location and pick.sku:
            items[pick.location][site].add(pick.sku)
    shared = {code: list(by_site.values()) for code, by_site in items.items() if len(by_site) > 1}
    clashes = [code for code, own in shared.items() if len(set().union(*own)) == sum(map(len, own))]
    return clashes if len(clashes) >= _NEARLY_ALL * len(shared) else []


def _is_like_a_site(visits: list[_Visit]) -> bool:
    """Whether each order keeps to one value, and each value's bins give the same item again and again."""
    orders = {(site, order) for site, order, _ in visits}
    bins = {(site, pick.location) for site, _, pick in visits}
    items = {(site, pick.location, pick.sku) for site, _, pick in visits}
    repeats = len(visits) - len(bins)
    is_steady = repeats >= _FEWEST_CLASHES and len(visits) - len(items) >= _NEARLY_ALL * repeats
    return is_steady and len(orders) == len({order for _, order in orders})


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
