"""The columns of a stock table."""

from ..headers.names import mentions
from ..headers.roles import PLACE_ROLES, Columns, Holds, Role, RoleByParts, TableKind
from ..sheets.sheet import Sheet
from .words import is_reserve, why_not_for_picking

# Parts of headers. What is available is net of all else; what is unrestricted may still be reserved.
AVAILABLE = "availab|avail$|availq|verfugbar|disponib|beschikbaar|dostepn|可用|^free(q|stock|to|$)|(qty|tity)free"
UNRESTRICTED = "unrestr|freiverwendbar|libreutili|utilisationlibre|非限制"
_ON_HAND = "onhand|qoh|instock|actualq|inventoried|physical|balanceq|balqty"
_STOCK = "stock|bestand|existencia|estoque|giacenza|voorraad|库存"
_RESERVED = "reserved|reserviert|reservad|reservee|riservat|gereserveerd|zarezerw|committed|allocated|^pickq|预留|占用"
_BLOCKED = (
    "block(ed|movement)|gesperrt|sperr|bloque|geblokkeerd|quality|qualinsp|inspect|qualitat|quarant|damaged|onhold"
    "|^hold|^restricted|unavailable|notavailable|nichtverfugbar|indisponib|nondisponib|nodisponib|冻结|质检|不可用"
)
_NO_AMOUNT = ("code", "type", "value", "status", "date", "min", "max", "safety", "keeping", "id", "uom", "price", "by")
_NOT_HERE = ("incoming", "transit", "project", "forecast", "counted", "per", "cost", "reorder", "onorder")


def holds_marks(sheet: Sheet, index: int) -> bool:
    """Whether a column such as "Blocked" says yes or no, and not how much."""
    cells = sheet.values(index) - {"", "-"}
    if cells <= {"0", "1"}:
        return not mentions(sheet.header[index], ["qty", "quantity", "stock", "menge", "unavailable"])
    return not any(character.isdigit() for cell in cells for character in cell)


def _tells_bins_apart(sheet: Sheet, index: int, columns: Columns) -> bool:
    """Whether a column names a type of bin that is picked from last, or never."""
    return any(is_reserve(cell[:60]) or why_not_for_picking(cell[:60]) for cell in sheet.values(index))


def _differs_within_an_item(sheet: Sheet, index: int, columns: Columns) -> bool:
    pairs = set(zip(sheet.column(columns["sku"]), sheet.column(index), strict=True))
    return len(pairs) > len({sku for sku, _ in pairs})


STOCK = TableKind(
    "stock",
    (
        *PLACE_ROLES,
        Role("sku", "The item", vocabulary=["sku"], required=True),
        RoleByParts(
            "quantity",
            "How much there is: what is available, or else what is on hand",
            headers=(AVAILABLE, UNRESTRICTED, _ON_HAND, _STOCK),
            unless=f"{_RESERVED}|{_BLOCKED}|(no|number|nr|unit)$",
            ruled_out=_NO_AMOUNT + _NOT_HERE,
            vocabulary=["quantity"],
            holds=Holds.NUMBER,
            required=True,
        ),
        Role(
            "status",
            "Only stock with no status, or a good one, is offered",
            headers=("stocktype stockcategory bestandsart disposition condition",),
            vocabulary=["status"],
            several=True,
        ),
        RoleByParts(
            "reserved",
            "How much is promised to others",
            headers=(_RESERVED,),
            ruled_out=_NO_AMOUNT,
            holds=Holds.NUMBER,
            several=True,
        ),
        RoleByParts(
            "blocked",
            "How much is blocked or in inspection, or a mark that all of it is",
            headers=(_BLOCKED,),
            ruled_out=(*_NO_AMOUNT, "lot", "reason", "grade", "template", "required"),
            several=True,
        ),
        Role(
            "shippable",
            "Yes or no: whether it may be picked",
            headers=("pickable ispickable sellable saleable shippable nettable =available isavailable allowpicking",),
            accepts=lambda sheet, index, _: holds_marks(sheet, index),
            several=True,
        ),
        Role(
            "expiry",
            "The last day on which it may be shipped",
            headers=(
                "expiry expirydate expiration expirationdate expires expireson expdate =exp useby usebydate bestbefore "
                "bestbeforedate bbd sled sledbbd shelflifeexpirationdate mhd verfallsdatum ablaufdatum dlc dluo "
                "peremption datedeperemption caducidad fechadecaducidad validade scadenza tht datawaznosci "
                "有效期 到期日",
            ),
            hints=("expir", "shelflife", "removal", "valid"),
        ),
        Role(
            "lot",
            "The lot or batch",
            headers=("lot lotserial batch charge lote lotto partij partia 批次 批号", "serial"),
            ruled_out=("inspection",),
        ),
        Role(
            "bin_type",
            "Pick face, reserve, shipping or receiving",
            headers=("bintype locationtype storagetype slottype platztyp lagertyp =usage",),
            hints=("zone", "type", "area"),
            matters=_tells_bins_apart,
            several=True,
        ),
        Role(
            "variant",
            "The item's variant",
            headers=("variant variante",),
            hints=("size", "colo", "option"),
            matters=_differs_within_an_item,
        ),
        Role("owner", "Whose goods they are", headers=("owner =client eigentumer mandant proprietaire 货主",)),
        Role(
            "building",
            "The warehouse or site",
            headers=("=plant =werk =site =building =facility =warehouse =lager =entrepot =almacen 仓库", "=location"),
            matters=_differs_within_an_item,
            asks=False,
        ),
        Role(
            "unit",
            "The quantity's unit",
            headers=("stockuom", "uom =unit unitofmeasure baseunit =bun einheit mengeneinheit =unite =unidad 单位"),
            ruled_out=("per", "qty", "weight", "purchase", "sales"),
            asks=False,
        ),
    ),
)
