"""Which column holds what: by a flag, by the usual headers, or by its values."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice, pairwise

from ...schemas import Cart
from ...schemas.errors import quoted
from ..terminal import InputError, note
from .headers import mentions, plain, roles_of
from .numbers import is_zero_or_less
from .sheets import Sheet, cleaned

NO_COLUMN = "none"
_TOLD = [
    "location",
    "aisle",
    "y",
    "order",
    "list",
    "sku",
    "description",
    "quantity",
    "action",
    "weight",
    "volume",
    "priority",
    "rank",
    "due",
]
_SAMPLE = 200
_FIRST_LINE_NUMBERS = (1, 10, 100, 1000, 10_000)

Columns = dict[str, int]
Flags = Mapping[str, str]  # The header that a flag names, by role.


def candidates(sheet: Sheet, role: str) -> list[int]:
    """The columns that have a header for this role, and a value: the likeliest first."""
    ranks = {index: roles_of(header).get(role) for index, header in enumerate(sheet.header)}
    return [index for _, index in sorted((rank, i) for i, rank in ranks.items() if rank and any(sheet.column(i)))]


def named(sheet: Sheet, role: str, name: str) -> int:
    exact = [i for i, header in enumerate(sheet.header) if header == name]
    matches = exact or [i for i, header in enumerate(sheet.header) if plain(header) == plain(name)]
    if len(matches) != 1:
        many = "several columns are" if matches else "no column is"
        raise InputError(f"--{role}-column: {many} called {quoted(name)} in {sheet.path}. It has {headers(sheet)}.")
    return matches[0]


def headers(sheet: Sheet, indices: Sequence[int] | None = None, joint: str = ", ") -> str:
    shown = range(len(sheet.header)) if indices is None else indices
    return joint.join(quoted(sheet.header[i]) for i in shown if sheet.header[i])


def place_columns(sheet: Sheet, flags: Flags, is_placed: Callable[[str], bool]) -> Columns:
    """The column of location codes, or else those of the aisle and y."""
    if flags.get("location", NO_COLUMN) != NO_COLUMN:
        return {"location": named(sheet, "location", flags["location"])}

    def fit(index: int) -> float:
        sample = list(islice(filter(None, sheet.column(index)), _SAMPLE))
        return sum(map(is_placed, sample)) / max(len(sample), 1)

    taken = [named(sheet, role, name) for role, name in flags.items() if name != NO_COLUMN]
    free = [] if "location" in flags else [index for index in range(len(sheet.header)) if index not in taken]
    fits = {index: fit(index) for index in candidates(sheet, "location") if index in free}
    aisle, y = candidates(sheet, "aisle"), candidates(sheet, "y")
    if aisle and y and not any(fits.values()):
        return {"aisle": aisle[0], "y": y[0]}
    if max(fits.values(), default=0) <= 0.5:
        by_values = {index: share for index in free if (share := fit(index)) > 0.5}
        fits = by_values or fits
    rivals = [index for index in fits if 2 * fits[index] >= max(fits.values())]
    if len(rivals) == 1 or len({tuple(sheet.column(index)) for index in rivals}) == 1:
        return {"location": rivals[0]}
    if rivals:
        verdict = "both fit" if any(fits.values()) else "neither fits"
        cause = f"{headers(sheet, rivals, ' or ')} could be the location, and {verdict} the layout"
    else:
        cause = f"no column has a usual name for a location, or values that fit the layout. It has {headers(sheet)}"
    raise InputError(f"{sheet.path}: {cause}. Name the column with --location-column.")


def other_columns(body: Sheet, place: Columns, flags: Flags, cart: Cart | None) -> Columns:
    """The role "order" is what makes a route or rides on a cart, and "list" what the site walks today."""
    columns = place | {role: named(body, role, name) for role, name in flags.items() if name != NO_COLUMN}

    def found(role: str) -> list[int]:
        return [index for index in candidates(body, role) if index not in columns.values()]

    # A bare "No." is the document's number in Business Central, and a running line number anywhere else.
    lists = [i for i in found("list") if plain(body.header[i]) != "no" or "lineno" in map(plain, body.header)]
    groupings = {"list": lists if "list" not in flags else [], "order": found("order")}
    groupings["document"] = found("document") if not groupings["order"] else []
    if "order" not in flags:
        for kind in ("order", "document", "list") if cart else ("list", "order", "document"):
            if groupings[kind] and "order" not in columns:
                columns["order"] = _grouping(body, groupings[kind], kind)
    if "list" not in flags:
        # A shop's "Cart ID" is another name for the order.
        carts = [i for i in candidates(body, "cart") if not _group_alike(body, [i, columns.get("order", i)])]
        own = [i for i in carts + lists if i != columns.get("order")]
        if own and not (own[0] in lists and columns.get("order") in lists):
            columns["list"] = own[0]

    needed = [role for role in ("order", "weight", "volume") if cart and getattr(cart, role, True)]
    for role in ["sku", "description", "quantity", "action", *(["priority", *needed[1:]] if cart else [])]:
        usable = (
            []
            if role in flags or role in columns
            else [i for i in found(role) if _is_usable(body, role, i, columns.get("order"))]
        )
        if usable:
            columns[role] = usable[0]
    for role in needed:
        if role not in columns:
            raise InputError(f"{body.path}: these carts need a column with the {role}. Name it with --{role}-column.")
    _tell(body, columns, [] if "order" in flags else [index for each in groupings.values() for index in each])
    return columns


def _grouping(sheet: Sheet, found: list[int], kind: str) -> int:
    """Rival columns matter only where their headers are as good, and they would group the rows differently."""
    ignored = {index: roles_of(sheet.header[index])[kind][0] for index in found}
    rivals = [index for index in found if ignored[index] == ignored[found[0]]]
    if not _group_alike(sheet, rivals):
        cause = f"{headers(sheet, rivals, ' or ')} could be the order, and they group the rows differently"
        raise InputError(f"{sheet.path}: {cause}. Name the column with --order-column.")
    return rivals[0]


def _group_alike(sheet: Sheet, indices: list[int]) -> bool:
    if len(set(indices)) == 1:
        return True
    together = len(set(zip(*map(sheet.column, indices), strict=True)))
    return all(len(set(sheet.column(index))) == together for index in indices)


def _is_usable(sheet: Sheet, role: str, index: int, order: int | None) -> bool:
    counts_picked = role == "quantity" and mentions(sheet.header[index], ["picked", "actual", "ist", "done", "实"])
    if counts_picked and all(not cell or is_zero_or_less(cell) for cell in sheet.column(index)):
        note(f"Nothing is picked yet by {quoted(sheet.header[index])}, so that is not taken for the quantity.")
        return False
    return role != "sku" or not _holds_line_numbers(sheet, index, order)


def _holds_line_numbers(sheet: Sheet, index: int, order: int | None) -> bool:
    """Whether the column counts 1, 2, 3 or 10, 20, 30 within nearly every order, as SAP's "Item" does."""
    if not mentions(sheet.header[index], ["item"]):
        return False
    by_order: dict[str, list[int]] = {}
    for row in islice(sheet.rows.values(), _SAMPLE):
        cell = cleaned(row[index])
        if not (cell.isascii() and cell.isdigit() and len(cell) < 9):
            return False
        by_order.setdefault("" if order is None else cleaned(row[order]), []).append(int(cell))
    step = min(map(min, by_order.values()))
    runs = [[0, *sorted(numbers)] for numbers in by_order.values()]
    steps = [after - before for run in runs for before, after in pairwise(run)]
    return step in _FIRST_LINE_NUMBERS and len(steps) > 1 and steps.count(step) >= 0.8 * len(steps)


def _tell(sheet: Sheet, columns: Columns, groupings: list[int]) -> None:
    chosen = ", ".join(f"{role} = {quoted(sheet.header[columns[role]])}" for role in _TOLD if role in columns)
    note(f"{sheet.path.name}: {chosen}.")
    if "order" not in columns:
        note("There is no order column, so all the rows make one route. --order-column names one.")
    elif others := [index for index in groupings if index != columns["order"]]:
        note(f"To group the rows by {headers(sheet, others, ' or ')} instead, give --order-column.")
