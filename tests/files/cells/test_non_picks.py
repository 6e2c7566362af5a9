"""Rows that are no picks, and orders that are named only once."""

import io
import re

import pytest
import xlsxwriter

from support.tables import written

PRINTED = """\
19.01.2027        Open transfer orders        1
--------------------------------------------------
| TO Number|Item|Material|Source Bin|Dest. Bin|Qty|
|------------------------------------------------|
|        51|0001|NUT     |A1-03     |A9-09    |  2|
|        51|0002|BOLT    |A1-05     |A9-09    | 1-|
--------------------------------------------------

19.01.2027        Open transfer orders        2
--------------------------------------------------
| TO Number|Item|Material|Source Bin|Dest. Bin|Qty|
|        52|0001|PIN     |A1-04     |A9-09    |  3|
|*         |    |        |          |         |  4|
"""


@pytest.mark.parametrize(
    ("quantity", "status"),
    [
        *[(each, "Picked") for each in ("0", "0.00", "-2", "2-", "(2)", "0 EA")],
        *[("1", each) for each in ("Cancelled", "order canceled", "STORNIERT", "Annulé", "Anulowane", "已取消")],
    ],
)
def test_a_line_that_is_cancelled_or_has_no_quantity_is_not_walked_to(solve_table, quantity, status):
    done = solve_table(f"Order,Bin,Qty,Line Status\nS1,A1-02,0.5,Partially cancelled\nS1,A9-09,{quantity},{status}\n")
    assert (done.status, done.routes, "not picks: 1 row" in done.notes) == (0, {"S1": (4, [2])}, True)


def test_a_mark_under_cancelled_counts_and_the_flags_turn_both_rules_off(solve_table):
    text = "Order,Bin,Qty,Cancelled\nS1,A1-02,1,no\nS1,A1-05,1,yes\nS1,A1-07,0,\n"
    assert solve_table(text).routes["S1"][0] == 4
    assert solve_table(text, "--status-column", "none").routes["S1"][0] == 10
    assert solve_table(text, "--status-column", "none", "--quantity-column", "none").routes["S1"][0] == 14


def test_open_orders_with_nothing_picked_yet_are_routed(solve_table):
    assert solve_table("Order,Bin,Qty Picked\nS1,A1-02,0\n").routes == {"S1": (4, [2])}


@pytest.mark.parametrize(
    "row", ["Total,,,3", "Total,,20417,3", "S1 Total,,,3", ",Summe,,3", ",,合计,3", ",,,3", ",,,0", "---,---,--,-"]
)
def test_totals_filler_and_rules_are_left_out_with_a_note(solve_table, row):
    done = solve_table(f"Order,Bin,Item,Qty\nS1,A1-02,N,3\n{row}\n")
    assert (done.status, done.routes, "row 3, " in done.notes) == (0, {"S1": (4, [2])}, True)


@pytest.mark.parametrize("row", ["S1,,Total care soap,1", "Total,,N,1", "S1,,,1", "S1,Totem,,1"])
def test_a_line_that_lacks_its_bin_never_passes_for_a_total(solve_table, row):
    assert list(solve_table(f"Order,Bin,Item,Qty\nS1,A1-02,N,3\n{row}\n").rejected) == [3]


def test_a_printed_list_needs_no_flag(solve_table):
    done = solve_table(PRINTED, name="list.txt")
    assert (done.status, done.routes) == (0, {"51": (6, [5]), "52": (8, [12])})
    assert 'sku = "Material"' in done.notes


def test_an_order_named_on_its_first_row_goes_on_below_with_its_status(solve_table, tmp_path):
    text = "Order,Status,Bin\nS1,Ready,A1-02\n,,A1-05\nS2,Cancelled,A9-01\n,,A9-02\nS3,Ready,A1-03\n,,A1-04\n"
    done = solve_table(text, "--out", "out.tsv")
    assert (done.status, done.routes) == (0, {"S1": (10, [2, 3]), "S3": (8, [6, 7])})
    assert [row[2] for row in written(tmp_path / "out.tsv")[1:]] == ["S1", "S1", "S3", "S3", "S2", "S2"]


def test_an_order_may_have_a_row_to_itself_above_its_lines(solve_table):
    done = solve_table("Order,Bin,Qty\nS1,,\n,A1-02,1\n,A1-05,1\nS2,,\n,A1-03,1\n")
    assert (done.status, done.routes) == (0, {"S1": (10, [3, 4]), "S2": (6, [6])})


def test_a_merged_order_goes_on_even_where_other_orders_are_repeated(solve_table):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Order", "S1", "S1", "S1"])
        sheet.merge_range(4, 0, 5, 0, "S2")
        sheet.write_column(0, 1, ["Bin", "A1-01", "A1-02", "A1-03", "A1-04", "A1-05"])
    assert solve_table(content.getvalue(), name="lines.xlsx").routes["S2"] == (10, [5, 6])


@pytest.mark.parametrize(
    "row", [b"M\xc3\xbcsli,,A1-03", b"nuts, salted,S2,A1-03", b'"open,S2,A1-03', b"M\xc3\xbcsli,S\xff2,A1-03"]
)
def test_no_cart_takes_part_of_an_order_because_a_row_was_misread(solve_table, row):
    others = "é,S1,A1-01\né,S1,A1-01\né,S2,A1-02\n%s\né,S2,A1-04\né,S3,A1-05\n".encode()
    done = solve_table(b"Text,Order,Bin\n" + others % row, "--cart-orders", 5)
    assert (done.result["routes"][0]["orders"], list(done.rejected)) == (["S1", "S3"], [4, 5, 6])


def test_a_stray_byte_in_a_description_costs_only_a_note(solve_table):
    done = solve_table("Order,Bin,Text\nS1,A1-02,größe é\n".encode() + b"S1,A1-03,Caf\xe9\n")
    assert (done.status, done.routes, "line 3" in done.notes) == (0, {"S1": (6, [2, 3])}, True)


def test_rejections_are_summed_by_cause_so_that_many_of_one_hide_no_other(solve_table, command):
    solve_table("Order,Bin\n" + "".join(f"S1,DOCK{i}\n" for i in range(40)) + "S1,Z-01\nS1,A1-99\nS1,A1-98\nS1,\n")
    lines = command("solve", "lines.csv", "--layout", "floor.toml").printed.partition("44 rejected lines:\n")[2]
    found = [re.match(r"  (?:(\d+) like )?lines.csv, row (\d+)", line).groups() for line in lines.splitlines()]
    assert found == [("40", "2"), ("2", "43"), (None, "42"), (None, "45")]
