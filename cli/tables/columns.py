"""Which column holds what: by the usual headers, by the layout where two could be meant, or by a flag."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice

from ...schemas import Cart
from ...schemas.errors import quoted
from ..terminal import InputError, note
from .sheets import Score, Sheet

# Headers are compared by their letters and digits alone. Within a role, the earlier one is preferred.
# fmt: off
HEADERS = {
    "location": [
        "bincode", "binlocation", "warehouselocationid", "location", "locationcode", "locationid", "locationname",
        "bin", "binid", "binname", "binno", "binnumber", "storagebin", "storagelocation", "picklocation",
        "fromlocation", "sourcelocation", "slot", "warehouse", "lagerplatz", "emplacement", "ubicación", "locatie",
    ],
    "list": ["picklist", "picklistid", "picklistno", "picklistnumber", "warehouseworkid", "workid", "list", "no"],
    "order": [
        "order", "orderid", "orderno", "ordernr", "ordernumber", "orderref", "salesorder", "salesorderno",
        "salesordernumber", "sourceno", "sourceordernumber", "auftrag", "auftragsnummer", "commande", "pedido",
    ],
    "sku": ["sku", "itemno", "itemnumber", "itemcode", "item", "productcode", "product", "article", "artikel", "code"],
    "quantity": ["quantity", "qty", "workquantity", "quantitypicked", "pcs", "pieces", "units", "menge"],
    "action": ["warehouseworktype", "worktype", "actiontype"],
    "weight": ["lineweight", "totalweight", "weight", "weightkg", "grossweight", "orderweight", "unitweight"],
    "volume": ["linevolume", "totalvolume", "volume", "cubage", "cube", "ordervolume", "unitvolume", "volumen"],
    "priority": ["rush", "priority", "urgent"],
    "aisle": ["aisle"],
    "y": ["y"],
}
# fmt: on
NO_COLUMN = "none"
_SAMPLE = 200

Columns = dict[str, int]


def plain(header: str) -> str:
    return "".join(filter(str.isalnum, header.casefold()))


def header_score(known: Sequence[str]) -> Score:
    names = set(map(plain, known))
    return lambda row: len(names.intersection(map(plain, row)) - {""})


def find_columns(
    sheet: Sheet, flags: Mapping[str, str], is_placed: Callable[[str], bool], cart: Cart | None
) -> Columns:
    """Each role's column, where it has one. The role "order" is what makes a route, or rides on a cart."""
    columns = {role: _named(sheet, role, name) for role, name in flags.items() if name != NO_COLUMN}
    found = {
        role: [i for name in names for i, header in enumerate(sheet.header) if plain(header) == name]
        for role, names in HEADERS.items()
    }
    for role, indices in found.items():
        found[role] = [i for i in indices if i not in columns.values() and any(sheet.column(i))]
    # A bare "No." is the document's number in Business Central, and a running line number anywhere else.
    if "lineno" not in map(plain, sheet.header):
        found["list"] = [i for i in found["list"] if plain(sheet.header[i]) != "no"]

    if "location" not in columns:
        columns |= _place(sheet, found, is_placed, wanted=flags.get("location") != NO_COLUMN)
    kinds = ("order", "list") if cart else ("list", "order")
    if "order" not in flags and (groupings := [found[kind] for kind in kinds if found[kind]]):
        columns["order"] = _grouping(sheet, groupings[0])
    needed = [role for role in ("order", "weight", "volume") if cart and getattr(cart, role, True)]
    for role in ["sku", "quantity", "action", *(["priority", *needed[1:]] if cart else [])]:
        if found[role] and role not in flags:
            columns[role] = found[role][0]
    for role in needed:
        if role not in columns:
            raise InputError(f"{sheet.path}: these carts need a column with the {role}. Name it with --{role}-column.")
    _tell(sheet, columns, [i for i in found["list"] + found["order"] if "order" not in flags])
    return columns


def _headers(sheet: Sheet, indices: Sequence[int], joint: str) -> str:
    return joint.join(quoted(sheet.header[i]) for i in indices if sheet.header[i])


def _named(sheet: Sheet, role: str, name: str) -> int:
    exact = [i for i, header in enumerate(sheet.header) if header == name]
    matches = exact or [i for i, header in enumerate(sheet.header) if plain(header) == plain(name)]
    if len(matches) != 1:
        every = _headers(sheet, range(len(sheet.header)), ", ")
        many = "several columns are" if matches else "no column is"
        raise InputError(f"--{role}-column: {many} called {quoted(name)} in {sheet.path}. It has {every}.")
    return matches[0]


def _place(sheet: Sheet, found: dict[str, list[int]], is_placed: Callable[[str], bool], wanted: bool) -> Columns:
    def fit(index: int) -> float:
        sample = list(islice(filter(None, sheet.column(index)), _SAMPLE))
        return sum(map(is_placed, sample)) / max(len(sample), 1)

    fits = {index: fit(index) for index in found["location"] if wanted}
    if found["aisle"] and found["y"] and not any(fits.values()):
        return {"aisle": found["aisle"][0], "y": found["y"][0]}
    rivals = [index for index in fits if 2 * fits[index] >= max(fits.values())]
    if len({tuple(sheet.column(index)) for index in rivals} if len(rivals) > 1 else rivals) == 1:
        return {"location": rivals[0]}
    if rivals:
        verdict = "both fit" if any(fits.values()) else "neither fits"
        cause = f"{_headers(sheet, rivals, ' or ')} could be the location, and {verdict} the layout"
    else:
        cause = f"no column has a usual name for a location. It has {_headers(sheet, range(len(sheet.header)), ', ')}"
        if fitting := [index for index in range(len(sheet.header)) if fit(index) > 0.5]:
            cause += f", and the values of {_headers(sheet, fitting, ' and ')} fit the layout"
    raise InputError(f"{sheet.path}: {cause}. Name the column with --location-column.")


def _grouping(sheet: Sheet, rivals: list[int]) -> int:
    """Rival columns matter only where they would group the rows differently."""
    if len(rivals) > 1:
        together = len(set(zip(*map(sheet.column, rivals), strict=True)))
        if any(len(set(sheet.column(index))) != together for index in rivals):
            cause = f"{_headers(sheet, rivals, ' or ')} could be the order, and they group the rows differently"
            raise InputError(f"{sheet.path}: {cause}. Name the column with --order-column.")
    return rivals[0]


def _tell(sheet: Sheet, columns: Columns, groupings: list[int]) -> None:
    chosen = ", ".join(f"{role} = {quoted(sheet.header[columns[role]])}" for role in HEADERS if role in columns)
    note(f"{sheet.path.name}: {chosen}.")
    if "order" not in columns:
        note("There is no order column, so all the rows make one route. --order-column names one.")
    elif others := [index for index in groupings if index != columns["order"]]:
        note(f"To group the rows by {_headers(sheet, others, ' or ')} instead, give --order-column.")
