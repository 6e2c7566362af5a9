"""On the tests' floor, a walk to A1-02 is 4 long, and one to A2-09 is 24."""

import pytest

from support.tables import workbook, written

NEAR, FAR = 4, 24
SOAP = "Order,Item,Qty\nS,SOAP,6\n"


@pytest.fixture
def from_stock(solve_table, tmp_path):
    def solve(stock, lines=SOAP, *flags):
        (tmp_path / "stock.csv").write_text(stock, encoding="utf-8")
        return solve_table(lines, "--stock", "stock.csv", "--out", "out.tsv", *flags)

    return solve


@pytest.fixture
def out(tmp_path):
    def columns(*names):
        header, *rows = written(tmp_path / "out.tsv")
        return [tuple(row[header.index(name)] for name in names) for row in rows]

    return columns


SYSTEMS = {
    "Odoo": "Location,Product,Lot/Serial Number,Inventoried Quantity,Reserved Quantity,Unit of Measure\n"
    "A1-02,SOAP,,9.0,9.0,Units\nWH/Output,SOAP,,50.0,0.0,Units\nA2-09,SOAP,,9.0,3.0,Units\n",
    "Shopify": "Handle,Title,SKU,Location,Bin name,Incoming,Unavailable,Committed,Available,On hand\n"
    "soap,Soap,SOAP,Leeds,A1-02,30,7,2,0,9\nsoap,Soap,SOAP,Leeds,A2-09,0,1,2,6,9\n",
    "ERPNext": "Item Code,Bin,Stock UOM,Actual Qty,Reserved Qty,Projected Qty,Batch,Expiry Date\n"
    "SOAP,A1-02,Nos,9,0,9,B1,2019-05-31\nSOAP,A1-02,Nos,9,9,0,B2,2090-05-31\nSOAP,A2-09,Nos,9,1,8,B3,2091-05-31\n",
    "Business Central": "Location Code,Bin Code,Bin Type Code,Item No.,Variant Code,Lot No.,Block Movement,Quantity\n"
    "WHITE,A1-01,RECEIVE,SOAP,,,,9\nWHITE,A1-02,PICK,SOAP,,,Outbound,9\nWHITE,A2-09,PUTPICK,SOAP,,,Inbound,9\n",
    "SAP": "Material,Plant,Storage Location,Storage Bin,Base Unit,Unrestricted,Quality Inspection,Blocked\n"
    "SOAP,1000,0001,A1-02,EA,0,9,9\nSOAP,1000,0001,A2-09,EA,6,4,4\n",
}


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_table_shaped_like_each_systems_offers_only_what_may_be_shipped(from_stock, system):
    done = from_stock(SYSTEMS[system])
    assert (done.status, done.result["distance"]) == (0, FAR)


@pytest.mark.parametrize(
    ("header", "near", "far", "told"),
    [
        ("Qty,Allocated", "9,4", "9,", 'less "Allocated"'),
        ("On hand,Committed,Unavailable", "9,2,2", "9,0,0", 'less "Committed" and "Unavailable"'),
        ("Qty,Status", "9,On hold", "9,Released", 'row 2: "Status" is "On hold"'),
        ("Qty,Stock Type", "9,Q", "9,", "--column stock.status=none"),
        ("Qty,Blocked", "9,Yes", "9,No", "row 2: blocked"),
        ("Qty,Blocked", "9,1", "9,0", "row 2: blocked"),
        ("Qty,Pickable", "9,FALSE", "9,TRUE", 'row 2: "Pickable" is "FALSE"'),
        ("Qty,Location Type", "9,Shipping", "9,Shelf", "row 2: in a shipping bin"),
        ("Qty,Best before", "9,31.01.2019", "9,00.00.0000", "row 2: expired on 2019-01-31"),
        ("Qty,Expiry", "9,02/2019", "9,2090-02", "expired on 2019-02-28"),
        ("Qty,Expiry", "9,soon", "9,", '"Expiry" is "soon", which is no date'),
        ("Qty,Expiry", "9,2091-01-01", "9,2090-01-01", 'expiry = "Expiry"'),
        ("Qty,Expiry", "9,", "9,2090-01-01", 'expiry = "Expiry"'),
        ("Qty,Bin Type", "9,Bulk", "9,Pick", 'bin_type = "Bin Type"'),
        ("Qty,Bin Type,Expiry", "9,Pick,2091-01-01", "9,Bulk,2090-01-01", 'bin_type = "Bin Type"'),
    ],
)
def test_the_near_bin_is_passed_over_and_a_note_says_why(from_stock, header, near, far, told):
    done = from_stock(f"Item,Bin,{header}\nSOAP,A1-02,{near}\nSOAP,A2-09,{far}\n")
    assert done.result["distance"] == FAR
    assert told in done.notes


@pytest.mark.parametrize("lot", ["K1", ""])
def test_the_rows_of_a_bin_are_netted(from_stock, lot):
    stock = f"Item,Bin,Lot,Qty\nSOAP,A1-02,K1,5\nSOAP,a1-2,{lot},-3\nSOAP,A1-02,K1,3\n"
    assert '6 of "SOAP" wanted, and 5 left' in from_stock(stock).rejected[2]


def test_an_expiry_that_may_be_two_days_is_asked_about(from_stock):
    stock = "Item,Bin,Qty,Expiry\nSOAP,A1-02,9,03/04/2090\nSOAP,A2-09,9,04/03/2090\n"
    assert "--date-order" in from_stock(stock).notes
    assert from_stock(stock, SOAP, "--date-order", "dmy").result["distance"] == FAR
    assert from_stock(stock, SOAP, "--date-order", "mdy").result["distance"] == NEAR


def test_expiry_is_judged_on_the_day_of_the_plan(from_stock):
    stock = "Item,Bin,Qty,Expiry\nSOAP,A1-02,9,2090-03-04\nSOAP,A2-09,9,\n"
    flags = ["--pickers", 1, "--speed", 1, "--start-time"]
    assert from_stock(stock, SOAP, *flags, "2090-03-04 08:00").result["distance"] == NEAR
    assert from_stock(stock, SOAP, *flags, "2090-03-05 08:00").result["distance"] == FAR


@pytest.mark.parametrize("header", ["Lot No.", "Variant Code", "Owner", "Location Code"])
def test_what_both_files_name_must_agree(from_stock, header):
    stock = f"Item,Bin,{header},Qty\nSOAP,A1-02,X1,9\nSOAP,A2-09,X2,9\n"
    done = from_stock(stock, f"Order,Item,{header},Qty\nS,SOAP,x2,6\nT,SOAP,X3,1\n")
    assert (done.result["distance"], list(done.rejected)) == (FAR, [3])


def test_stock_of_several_owners_is_warned_of_where_the_lines_name_none(from_stock):
    assert "differs in owner" in from_stock("Item,Bin,Owner,Qty\nSOAP,A1-02,Ann,9\nSOAP,A2-09,Bo,9\n").notes


def test_a_line_in_another_unit_is_converted_or_rejected(from_stock, out):
    stock = "Item,Bin,Qty,Stock UOM\nSOAP,A1-02,7,Nos\nSOAP,A2-09,90,Nos\n"
    done = from_stock(stock, "Order,Item,Qty,UOM,Conversion Factor\nS,SOAP,3,Case,10\nT,SOAP,1,Case,\nU,SOAP,2,EA,\n")
    assert out("bin", "take")[:2] == [("A2-09", "30"), ("A1-02", "2")]
    assert 'the line is in "Case"' in done.rejected[3]
    from_stock(stock, "Order,Item,Qty,UOM,Stock Qty\nS,SOAP,3,Case,30\n")
    assert out("bin", "take") == [("A2-09", "30")]


@pytest.mark.parametrize(
    ("header", "near", "far", "distance"),
    [("Qty", "6", "6", FAR), ("Available", "6", "6", NEAR), ("Qty,Reserved", "12,6", "6,0", NEAR)],
)
def test_a_line_draws_its_own_bin_down_unless_the_table_has_reserved_for_it(from_stock, header, near, far, distance):
    stock = f"Item,Bin,{header}\nSOAP,A1-02,{near}\nSOAP,A2-09,{far}\n"
    assert from_stock(stock, "Order,Item,Qty,Bin\nS,SOAP,6,\nT,SOAP,6,A1-02\n").routes["S"][0] == distance


def test_a_line_whose_own_bin_is_empty_is_warned_of_with_the_bins_that_have_the_item(from_stock):
    done = from_stock("Item,Bin,Qty\nSOAP,A1-02,0\nSOAP,A2-09,9\n", "Order,Item,Qty,Bin\nS,SOAP,6,A1-02\n")
    assert 'from "A1-02", and it is in "A2-09"' in done.notes


def test_the_user_may_name_the_stocks_columns(solve_table, tmp_path):
    (tmp_path / "stock.xlsx").write_bytes(workbook([["Item", "Bin", "Qty", "Good"], ["SOAP", "A1-02", 9, 2]]))
    done = solve_table(SOAP, "--stock", "stock.xlsx", "--column", "stock.quantity=Good")
    assert "and 2 left" in done.rejected[2]


@pytest.mark.parametrize("flags", [[], ["--cart-orders", 2]], ids=["lists", "carts"])
def test_scarce_stock_goes_to_the_rush_order(from_stock, flags):
    lines = "Order,Item,Qty,Priority\nS,SOAP,6,\nT,SOAP,6,urgent\n"
    done = from_stock("Item,Bin,Qty\nSOAP,A1-02,6\n", lines, "--priority-column", "Priority", *flags)
    assert list(done.rejected) == [2]


@pytest.mark.parametrize("flags", [[], ["--cart-orders", 2]], ids=["lists", "carts"])
def test_lots_and_short_lines_are_written_out(from_stock, out, command, flags):
    stock, flags = "Item,Bin,Lot,Qty\nSOAP,A1-02,K7,4\nWAX,A1-03,K8,0\n", ["--short-picks", *flags]
    assert from_stock(stock, SOAP + "S,WAX,1\n", *flags).result["status"] == "partial"
    assert out("Item", "take", "lot", "note") == [
        ("SOAP", "4", "K7", 'short: 2 of 6 missing of "SOAP"'),
        ("WAX", "", "", 'short: 1 of 1 missing of "WAX"'),
    ]
    printed = command("solve", "lines.csv", "--layout", "floor.toml", "--stock", "stock.csv", *flags).printed
    assert 'lines.csv, row 2, order "S", is short: 2 of 6' in printed


def test_an_item_is_found_however_its_accents_are_encoded(from_stock):
    done = from_stock("Item,Bin,Qty\nCre\u0300me,A1-02,9\n", "Order,Item,Qty\nS,Cr\u00e8me,6\n")
    assert done.result["distance"] == NEAR


def test_full_width_codes_match_the_stock(from_stock):
    item, lot = ("".join(chr(ord(each) + 0xFEE0) for each in code) for code in ("SOAP-1", "L2"))
    stock = "Item,Bin,Lot,Qty\nSOAP-1,A1-02,L1,9\nSOAP-1,A2-09,L2,9\n"
    assert from_stock(stock, f"Order,Item,Lot,Qty\nS,{item},{lot},6\n").routes == {"S": (FAR, [2])}


@pytest.mark.parametrize(("header", "near", "far"), [("Blocked", "t", "f"), ("Pickable", "FALSO", "VERDADERO")])
def test_yes_and_no_are_read_as_databases_and_spreadsheets_write_them(from_stock, header, near, far):
    stock = f"Item,Bin,Qty,{header}\nSOAP,A1-02,9,{near}\nSOAP,A2-09,9,{far}\n"
    assert from_stock(stock).routes == {"S": (FAR, [2])}
