import csv
import datetime
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from pickroute.jobs.routing import requests
from support.tables import workbook, written

CLEAN = "Order,Location,Item,Qty\nS1,A2-08,Café crème,1.5\nS2,A1-02,Müsli,2\nS1,A2-03,Œuf à la coque,1\n"
ROUTES = {"S1": 22, "S2": 4}


def listed(**locations):
    return {
        "aisles": [{"name": "A", "x": 0}],
        "cross_aisles": [0, 50],
        "depot": {"aisle": "A", "y": 0},
        "locations": {code: {"aisle": "A", "y": y} for code, y in locations.items()},
    }


SAVED = {
    "plain": CLEAN.encode(),
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16 tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "windows": CLEAN.encode("cp1252"),
    "old mac": CLEAN.replace("\n", "\r").encode(),
    "semicolons": CLEAN.replace(",", ";").replace("1.5", "1,5").encode(),
    "sep line": ("sep=|\n" + CLEAN.replace(",", "|")).encode(),
    "title": ("Order lines, week 7; all sites\n\n" + CLEAN).encode(),
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n").encode(),
    "spaces": CLEAN.replace(",", " ,\u00a0").encode(),
    "letter case": CLEAN.replace("A2", "a2").replace("Order,Location", "ORDER,location").encode(),
    "excel text": CLEAN.replace("A2-08", '"=""A2-08"""').encode(),
    "workbook": workbook([["Week 7"], [], *csv.reader(CLEAN.splitlines())], [["Read me"]]),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_gives_the_same_routes_and_text_however_it_was_saved(solve_table, tmp_path, form):
    done = solve_table(SAVED[form], "--out", "out.tsv", name="lines.xlsx" if form == "workbook" else "lines.csv")
    assert (done.status, {order: route[0] for order, route in done.routes.items()}) == (0, ROUTES)
    assert {row[4].strip() for row in written(tmp_path / "out.tsv")[1:]} == {"Café crème", "Müsli", "Œuf à la coque"}


@pytest.mark.parametrize(
    ("text", "page"), [("Шайба стальная оцинкованная", "cp1251"), ("Śruba żółta łącząca", "cp1250")]
)
def test_other_code_pages_are_recognised_or_can_be_named(solve_table, tmp_path, text, page):
    flags = ["--encoding", page] if page == "cp1250" else []
    solve_table(f"Order,Location,Item\nS1,A1-01,{text}\n".encode(page), "--out", "out.tsv", *flags)
    assert written(tmp_path / "out.tsv")[1][4] == text


def test_the_layouts_own_letters_settle_the_code_page(solve_table):
    assert solve_table("Bin\nŁ1\n".encode("cp1250"), floor=listed(Ł1=4)).routes["all"][0] == 8


EXPORTS = {
    "OpenBoxes": (
        "Id,Code,Name,Serial / Lot Number,Expiration date,Bin Location,Quantity picked\n"
        "7,QX1,Nut,L1,2027-01-01,A1-03,1\n8,QX2,Bolt,,,,2\n9,QX3,Pin,,,A1-05,1\n",
        {"all": (10, [2, 4])},
        'location = "Bin Location", sku = "Code", description = "Name", quantity = "Quantity picked"',
    ),
    "Dynamics 365": (
        "WarehouseWorkId,WorkLineNumber,WarehouseWorkType,SourceOrderNumber,ItemNumber,WorkQuantity,WarehouseLocationId\n"
        "W1,1,Pick,S1,N1,1,A1-03\nW1,2,Put,S1,N1,1,A9-09\nW1,3,Pick,S2,N2,1,A1-05\n",
        {"W1": (10, [2, 4])},
        'row 3, a "Put" line',
    ),
    "Business Central": (
        "No.,Line No.,Source No.,Action Type,Item No.,Location Code,Zone Code,Bin Code,Quantity\n"
        "P1,10000,S1,Take,N1,WHITE,PICK,A1-03,1\nP1,20000,S1,Place,N1,WHITE,SHIP,DOCK,1\n",
        {"P1": (6, [2])},
        'location = "Bin Code"',
    ),
    "ERPNext": (
        "Item,Item Name,Warehouse,Qty,UOM,Batch No,Sales Order\nN1,Nut,A1-03,1.000,Nos,,S1\nN2,Bolt,A1-05,0.5,Kg,,S2\n",
        {"S1": (6, [2]), "S2": (10, [3])},
        'location = "Warehouse", order = "Sales Order"',
    ),
}


@pytest.mark.parametrize("system", EXPORTS)
def test_the_usual_exports_need_no_flag_and_every_row_comes_back(solve_table, tmp_path, system):
    text, routes, words = EXPORTS[system]
    done = solve_table(text, "--out", "out.tsv")
    assert (done.routes, words in done.notes) == (routes, True)
    rows = written(tmp_path / "out.tsv")[1:]
    assert sorted(",".join(row[2:-1]) for row in rows) == sorted(text.splitlines()[1:])
    assert all(bool(row[0]) != bool(row[-1]) for row in rows), "a row has a route or a reason"


@pytest.mark.parametrize(
    ("text", "flag", "words"),
    [
        ("Order,Bin,Location\nS1,A1-01,A1-02\n", ["--location-column", "bin"], "both fit"),
        ("Order,Hier,Dort\nS1,A1-01,A1-02\n", ["--location-column", "Hier"], '"Hier" or "Dort" could be'),
        ("Order,Sales Order,Bin\n1,S1,A1-01\n2,S1,A1-01\n", ["--order-column", "Order"], "group the rows differently"),
    ],
)
def test_where_two_columns_could_be_meant_the_flag_is_asked_for(solve_table, text, flag, words):
    asked = solve_table(text)
    assert (asked.status, words in asked.notes, f"--column {flag[0].split('-')[2]}=" in asked.notes) == (2, True, True)
    assert solve_table(text, *flag).status == 0


def test_bad_rows_are_reported_by_number_and_the_rest_is_routed(solve_table):
    rows = [
        "S1,A1-01,x",
        ",A1-02,x",
        'S1,A1-03,"open',
        "S1,A1-04,x",
        "S1,A1-05,x,y",
        "S1,,x",
        "S1,Z-99,x",
        'S1,"A1-06" ',
    ]
    done = solve_table("\n".join(["Order,Location,Item", *rows]))
    assert (done.status, done.routes) == (3, {"S1": (12, [2, 5, 9])})
    causes = {3: "order is blank", 4: "not closed", 6: "shifted", 7: "location is blank", 8: '"Z-99" is not in'}
    assert done.rejected.keys() == causes.keys()
    assert all(f"lines.csv, row {row}: " in done.rejected[row] and causes[row] in done.rejected[row] for row in causes)


def test_two_inch_marks_do_not_swallow_the_rows_between_them_but_a_cell_may_span_lines(solve_table):
    done = solve_table('Order,Bin,Text\n1,A1-01,"12 inch\n2,A1-02,nail\n3,A1-03,pipe 3"\n4,A1-04,"two\nlines, kept"\n')
    assert (list(done.routes), list(done.rejected)) == (["2", "3", "4"], [2])


def test_decimal_commas_are_settled_by_the_column_or_else_refused(solve_table):
    assert solve_table("Aisle;y\nA1;1,250\nA1;0,5\n").routes["all"][0] == 2.5
    assert "may mean 1.25 or 1250" in solve_table("Aisle;y\nA1;1,250\n").rejected[2]


def test_a_large_file_is_split_into_requests_without_splitting_an_order(solve_table, monkeypatch):
    monkeypatch.setattr(requests, "_PICKS_IN_A_REQUEST", 3)
    done = solve_table("Order,Bin\n" + "".join(f"S{i % 3},A1-01\n" for i in range(6)), "--id", "week")
    assert [line[:15] for line in done.printed.splitlines()] == [f'{{"id":"week-{n}",' for n in (1, 2, 3)]


@pytest.mark.parametrize("cell", ["=1+1", "+cmd|x", "-2+3", "@SUM(A1)", "\t=1", "x;=1+1"])
def test_no_cell_written_back_can_turn_into_a_formula(solve_table, tmp_path, cell):
    text = f'Order,Bin,"{cell}",Qty\n"{cell}",A1-01,"{cell}",-2\n'
    solve_table(text, "--out", "out.tsv")
    cells = [part.strip() for row in written(tmp_path / "out.tsv") for each in row for part in each.split(";")]
    assert [each for each in cells if each.startswith(tuple("=+-@"))] == ["-2"]
    solve_table(text, "--out", "out.xlsx")
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet1.xml")
    assert CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()[1][4] == cell


def test_the_input_is_never_overwritten(solve_table, tmp_path):
    assert solve_table(CLEAN, "--out", "lines.csv").status == 2
    assert (tmp_path / "lines.csv").read_text() == CLEAN


class TestFaultsThatOtherProductsHad:
    def test_aisles_are_placed_by_the_layout_and_not_by_text_order(self, solve_table):
        assert solve_table("Bin\nA10-01\nA2-01\nA3-01\n").routes["all"] == (60, [3, 4, 2])

    def test_two_picks_in_one_aisle_are_their_difference_apart(self, solve_table):
        assert solve_table("Bin\nA1-03\nA1-08\nA1-08\n", "--algorithm", "as_listed").routes["all"][0] == 3 + 5 + 0 + 8

    def test_a_bin_passed_out_and_back_is_picked_once(self, solve_table):
        assert solve_table("Bin\nA1-02\nA1-04\nA1-02\n").routes["all"] == (8, [2, 4, 3])

    def test_the_same_order_item_and_bin_on_two_rows_stay_side_by_side(self, solve_table):
        assert solve_table("Order,Item,Bin\nS,N,A1-02\nS,M,A1-02\nS,N,A1-02\n").routes["S"] == (4, [3, 2, 4])

    def test_a_tie_gives_the_same_answer_twice(self, solve_table):
        text = "Bin\nA1-05\nA1-06\nA2-05\nA2-06\n"
        assert solve_table(text).printed == solve_table(text).printed

    def test_an_unknown_bin_is_rejected_with_its_row_number(self, solve_table):
        done = solve_table("Bin\nA1-02\nZ-99\n")
        assert (done.routes["all"], "row 3" in done.rejected[3]) == ((4, [2]), True)

    @pytest.mark.parametrize(
        ("code", "cell"),
        [
            ("010203", 10203),
            ("010203", "10203"),
            ("12E03", 12000),
            ("12E03", "1.20E+04"),
            ("01-02-03", datetime.date(2003, 2, 1)),
            ("01-02-03", "1/2/2003"),
            ("01-02-03", "01.02.2003"),
            ("3-12", "12-Mar"),
        ],
    )
    def test_a_code_that_a_spreadsheet_changed_is_matched_with_a_note(self, solve_table, code, cell):
        done = solve_table(workbook([["Bin"], [cell]]), floor=listed(**{code: 7, "other": 9}), name="lines.xlsx")
        assert (done.routes["all"][0], f'as "{code}"' in done.notes) == (14, True)

    @pytest.mark.parametrize(
        ("codes", "cell"),
        [
            (["01-02-03", "02-01-03"], datetime.date(2003, 2, 1)),
            (["12E03", "012000"], 12000),
            (["10203", "010203"], 10203),
            (["123456789012"], "1.23457E+11"),
        ],
    )
    def test_a_changed_code_that_several_or_none_fit_names_the_cause(self, solve_table, codes, cell):
        floor = listed(**{code: y for y, code in enumerate(codes)})
        assert "a spreadsheet" in solve_table(workbook([["Bin"], [cell]]), floor=floor, name="lines.xlsx").rejected[2]

    def test_close_aisles_and_wide_bays_are_still_exact(self, solve_table):
        floor = {"aisles": 3, "aisle_spacing": 0.5, "bays": 4, "bay_width": 5, "pattern": "{aisle}-{bay}"}
        assert solve_table("Bin\n1-4\n2-1\n3-4\n", floor=floor).routes["all"][0] == 2 * 20 + 2 * 1 + 2 * 2.5


class TestCarts:
    TEXT = "Order;Bin;Weight;Rush\nS1;A1-02;20,5;\nS2;A9-05;30;\nS3;A1-03;20;\nS4;A9-06;10;yes\nS1;A1-04;9,5;\n"

    def carts(self, done):
        return [(route["orders"], route["load"]["weight"]) for route in done.result["routes"]]

    def test_weights_are_summed_rush_goes_first_and_each_row_gets_its_tote(self, solve_table, tmp_path):
        done = solve_table(self.TEXT, "--cart-weight", 50, "--out", "out.tsv")
        assert self.carts(done) == [(["S4", "S2"], 40), (["S1", "S3"], 50)]
        assert [row[:4] for row in written(tmp_path / "out.tsv")[3:]] == [
            ["cart-2", "1", "1", "S1"],
            ["cart-2", "2", "2", "S3"],
            ["cart-2", "3", "1", "S1"],
        ]

    def test_a_60_kg_order_and_a_50_kg_cart_are_reported_with_the_reason(self, solve_table):
        done = solve_table(self.TEXT.replace(";30;", ";60;"), "--cart-weight", 50)
        assert (done.status, list(done.rejected), "weight 60, limit 50" in done.rejected[3]) == (3, [3], True)

    @pytest.mark.parametrize(("old", "new"), [("9,5", "n/a"), ("A1-04", "Z-99"), ("9,5;", "9,5;;extra")])
    def test_one_bad_row_keeps_its_whole_order_off_the_carts(self, solve_table, old, new):
        done = solve_table(self.TEXT.replace(old, new), "--cart-weight", 50)
        assert (list(done.rejected), {line["order"] for line in done.result["rejected"]}) == ([2, 6], {"S1"})

    @pytest.mark.parametrize(("header", "weight"), [("Weight", 8), ("Unit Weight", 20), ("Order Weight", 4)])
    def test_the_header_says_whose_weight_a_column_holds(self, solve_table, header, weight):
        done = solve_table(f"Order,Bin,Qty,{header}\nS1,A1-01,2,4\nS1,A1-02,3,4\n", "--cart-weight", 50)
        assert self.carts(done) == [(["S1"], weight)]

    def test_an_orders_own_weight_need_stand_on_only_one_row(self, solve_table):
        done = solve_table("Order,Bin,Order Weight\nS1,A1-01,\nS1,A1-02,5\nS2,A1-01,\n", "--cart-weight", 50)
        assert (self.carts(done), list(done.rejected)) == ([(["S1"], 5)], [4])

    def test_rows_that_disagree_on_their_orders_weight_keep_it_off_the_carts(self, solve_table):
        done = solve_table("Order,Bin,Order Weight\nS1,A1-01,10\nS1,A1-02,45\nS2,A1-01,5\n", "--cart-weight", 50)
        assert (self.carts(done), "45 here, and 10 further up" in done.rejected[3]) == ([(["S2"], 5)], True)

    def test_a_limit_without_its_column_is_refused(self, solve_table):
        assert "--column volume=" in solve_table(self.TEXT, "--cart-volume", 1).notes
