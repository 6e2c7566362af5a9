"""Roles, and the user's say in them. On the tests' floor, bay n of A1 is a walk of 2n."""

import json
from pathlib import Path

import pytest

from pickroute.files.headers.matching import match_columns
from pickroute.files.headers.roles import Holds, Role, TableKind
from pickroute.files.notes import InputError
from pickroute.files.sheets.sheet import Sheet
from support.tables import written

CREW = TableKind(
    "crew",
    (
        Role("name", "The picker", headers=["picker employee", "=name"], required=True),
        Role("until", "The end of the shift", headers=["until"], ruled_out=["break"], holds=Holds.TIME, hints=["end"]),
    ),
)
TWO_ORDERS = "Order,Box,Bin\nS1,K,A1-02\nS2,K,A1-05\n"


def crew(header, row, **chosen):
    return match_columns(Sheet(Path("crew.csv"), tuple(header.split(",")), {2: tuple(row.split(","))}), CREW, chosen)


class TestANewKindOfTable:
    def test_is_matched_by_its_data_alone(self):
        matching = crew("Name,Picker No.,Break until,Until,Ends", "Ann,7,12:30,soon,14:00")
        assert [(each.role, each.header, each.chosen) for each in matching.read] == [("name", "Picker No.", False)]
        unread = {each.header: each.roles for each in matching.unread}
        assert unread == {"Name": ["name"], "Break until": [], "Until": [], "Ends": ["until"]}

    def test_asks_only_where_rivals_differ(self):
        assert crew("Picker,Employee", "Ann,Ann").columns == {"name": 0}
        with pytest.raises(InputError, match=r'"crew.name": "Picker".* or .*"crew.name": "Employee"'):
            crew("Picker,Employee", "Ann,Bo")
        assert crew("Picker,Employee", "Ann,Bo", name="employee").columns == {"name": 1}


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--column", "ordr=Box"], 'no role "ordr". The roles are location, '),
        (["--column", "shelf.x=Box"], 'no table "shelf"'),
        (["--column", "Box"], "must be ROLE=HEADER"),
        (["--column", "order=Bax"], 'no column is called "Bax"'),
        (["--column", "order=Box", "--order-column", "Order"], "given twice"),
        (["--column", "stock.sku=Box"], "needs --stock"),
        (["--rank-descending"], "needs --column rank"),
    ],
)
def test_a_choice_that_cannot_be_followed_is_refused(solve_table, flags, words):
    done = solve_table(TWO_ORDERS, *flags)
    assert (done.status, words in done.notes) == (2, True)


def test_a_role_and_its_own_flag_are_one_request(solve_table):
    done = solve_table(TWO_ORDERS, "--column", "order=Box")
    assert done.routes.keys() == {"K"}
    assert done.result == solve_table(TWO_ORDERS, "--order-column", "Box").result


def test_each_choice_that_may_change_the_answer_changes_the_id(solve_table, tmp_path):
    (tmp_path / "stock.csv").write_text("Item,Bin,Qty,Spare\nGEL,A1-01,5,9\n")
    text, always = "Order,Item,Kg,Mark\nS1,GEL,2,L1\n", ["--stock", "stock.csv", "--column", "rank=Kg"]
    choices = ["", "--restock", "--short-picks", "--rank-descending", "--date-order dmy", "--column lot=Mark"]
    choices.append("--column stock.quantity=Spare")
    assert len({solve_table(text, *always, *each.split()).result["id"] for each in choices}) == len(choices)


def test_unread_columns_are_named_with_their_possible_roles(solve_table):
    notes = solve_table("Order,Bin,Ship by,Carrier,Trolley Round,Memo,Void\nS1,A1-02,14:30,DHL,T4,hi,\n").notes
    assert '"Ship by" (perhaps due), "Carrier" (perhaps wave), "Trolley Round" (perhaps list), "Memo".' in notes


def test_a_quantity_holds_numbers(solve_table):
    assert 'quantity = "Pcs"' in solve_table("Order,Bin,Qty,Pcs\nS1,A1-02,box,4\n").notes


def test_the_heaviest_can_be_picked_first(solve_table):
    text = "Order,Bin,Kg\nS,A1-01,0.2\nS,A1-09,30\nS,A1-05,4\n"
    assert solve_table(text, "--column", "rank=Kg", "--rank-descending").routes["S"][1] == [3, 4, 2]


def test_the_place_that_goods_go_to_is_not_where_they_are_picked(solve_table):
    text = "Reference,From,To\nIN/1,Vendors,A1-09\nIN/1,Vendors,A1-08\nIN/2,Vendors,A1-07\nOUT/1,A1-02,Customers\n"
    done = solve_table(text)
    assert (done.routes["OUT/1"], done.rejected.keys()) == ((4, [5]), {2, 3, 4})


@pytest.mark.parametrize(
    ("text", "asks"),
    [
        ("Wave,Reference,Bin\n1,GEL,A1-01\n1,INK,A1-02\n2,GEL,A1-03\n", True),
        ("Reference,Bin\nGEL,A1-01\nINK,A1-02\nGEL,A1-01\n", True),
        ("Wave,Reference,Bin\n1,OUT/1,A1-01\n1,OUT/1,A1-02\n2,OUT/2,A1-01\n", False),
    ],
)
def test_a_reference_that_behaves_like_an_item_is_asked_about(solve_table, text, asks):
    done = solve_table(text)
    assert (done.status, "--column sku=Reference" in done.notes) == (2 * asks, asks)


@pytest.mark.parametrize("shape", ["Main/Shelves/{}", "DC1-{}", "{} (pick)"])
def test_the_pattern_that_is_offered_fits(solve_table, tmp_path, shape):
    text, pattern = f"Order,Bin\nS,{shape.format('A1-02')}\nS,{shape.format('A1-04')}\n", shape.format("{aisle}-{bay}")
    assert f'pattern = "{pattern}"' in solve_table(text).notes
    floor = (tmp_path / "floor.toml").read_text().replace("{aisle}-{bay}", pattern)
    assert solve_table(text, floor=floor).routes["S"][0] == 8


@pytest.mark.parametrize(
    ("text", "carts"),
    [
        ("Order,Cart,Bin\nS1,C1,A1-01\n,,A1-02\nS2,,A1-03\n,,A1-04\n", ["C1", "C1", "", ""]),
        ("Batch Transfer,Order,Bin\nB1,S1,A1-01\n,,A1-02\n,S2,A1-03\n,,A1-04\n", ["B1", "B1", "", ""]),
        ("Cart,Order,Bin\nC1,S1,A1-01\n,,A1-02\n,S2,A1-03\n,,A1-04\n", ["C1"] * 4),
    ],
)
def test_a_blank_cart_goes_on_past_its_order_only_in_an_outline(solve_table, tmp_path, text, carts):
    solve_table(text, "--cart-orders", 2, "--out", "out.tsv")
    header, *rows = written(tmp_path / "out.tsv")
    column = header.index("Cart" if "Cart" in header else "Batch Transfer")
    assert [row[column] for row in sorted(rows, key=lambda row: row[header.index("Bin")])] == carts


class TestLinesThatArePickedAlready:
    TEXT = "Order,Bin,Status\nS1,A1-01,{}\nS2,A1-02,{}\nS3,A1-03,{}\n"
    PLAN = ("--pickers", 1, "--speed", 1)

    @pytest.mark.parametrize(
        ("statuses", "planned"),
        [
            (("Fully picked", "Being picked", "Not picked"), {"S3"}),
            (("40 - Erledigt", "Ready for picking", ""), {"S2", "S3"}),
            (("Shipped", "Cancelled", "Done"), {"S1", "S3"}),
        ],
    )
    def test_stay_out_of_a_plan_unless_all_are(self, solve_table, statuses, planned):
        done = solve_table(self.TEXT.format(*statuses), *self.PLAN)
        assert (done.status, done.routes.keys()) == (0, planned)

    def test_are_routed_with_a_note_where_there_are_no_pickers(self, solve_table):
        done = solve_table(self.TEXT.format("Picked", "Started", "New"))
        assert (len(done.routes), "1 row done and 1 under way" in done.notes) == (3, True)

    def test_may_leave_nothing_to_plan(self, solve_table):
        done = solve_table(self.TEXT.format("Picked", "Started", "Picked"), *self.PLAN)
        assert (done.status, "nothing is left to plan" in done.notes) == (2, True)

    def test_may_be_told_by_their_quantities(self, solve_table):
        text = "Order,Bin,Qty,Got\nS1,A1-01,2,2\nS2,A1-02,2,1\nS3,A1-03,2,0\n"
        assert solve_table(text, *self.PLAN, "--column", "picked=Got").routes.keys() == {"S3"}


class TestWithStock:
    @pytest.fixture(autouse=True)
    def stock(self, tmp_path):
        (tmp_path / "stock.csv").write_text("Item,Bin,Qty\nGEL,A1-01,2\nGEL,A1-06,9\n")

    def test_a_demand_under_a_path_is_the_quantity(self, solve_table):
        assert (
            solve_table("Reference,Moves/Product,Moves/Demand\nO,GEL,7\n", "--stock", "stock.csv").routes["O"][0] == 12
        )

    def test_a_demand_that_differs_from_the_quantity_is_asked_about(self, solve_table):
        done = solve_table("Reference,Product,Demand,Quantity\nO,GEL,7,2\n", "--stock", "stock.csv")
        assert (done.status, "--column quantity=Demand" in done.notes) == (2, True)

    def test_a_rush_order_needs_no_carts_to_be_served_first(self, solve_table):
        done = solve_table("Order,Item,Qty,Urgent\nS1,GEL,11,\nS2,GEL,11,yes\n", "--stock", "stock.csv")
        assert done.rejected.keys() == {2}


class TestTheColumnsCommand:
    def test_shows_each_kind_of_table_with_no_layout(self, command, tmp_path):
        (tmp_path / "t.csv").write_text("Order,Bin,Deadline\nS1,A1-02,14:00\n")
        done = command("columns", "t.csv", "--column", "order=Order")
        rows = [line.split()[:3] for line in done.printed.splitlines()]
        assert done.status == 0
        for row in (
            "order Order chosen",
            "due Deadline not",
            "stock.location Bin guessed",
            "bins.location Bin guessed",
        ):
            assert row.split() in rows

    def test_judges_the_cells_by_the_layout(self, solve_table, command):
        solve_table("Order,Bin,Spot\nS1,WHITE,A1-02\n")
        done = command("columns", "lines.csv", "--layout", "floor.toml", "--table", "lines", "--json")
        assert json.loads(done.printed)["read"][0] == {
            "index": 2,
            "header": "Spot",
            "role": "location",
            "chosen": False,
        }

    def test_says_what_stops_a_table_from_being_read(self, command, tmp_path):
        (tmp_path / "t.csv").write_text("Bin,Item\nA1-02,GEL\n")
        done = command("columns", "t.csv", "--table", "stock")
        assert (done.status, "--column stock.quantity=HEADER" in done.printed) == (2, True)

    def test_reads_each_column_of_a_wide_export_only_a_few_times(self, command, tmp_path, monkeypatch):
        header = ["Order", "Bin", *(f"Option {number}/Code" for number in range(60))]
        (tmp_path / "t.csv").write_text(",".join(header) + "\nS1,A1-02" + ",x" * 60)
        reads, column = [], Sheet.column
        monkeypatch.setattr(Sheet, "column", lambda sheet, index: reads.append(index) or column(sheet, index))
        assert command("columns", "t.csv").status == 0
        assert reads.count(30) < 30
