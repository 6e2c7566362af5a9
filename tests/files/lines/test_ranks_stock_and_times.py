import pytest

from support.tables import workbook, written

RANKED = "order,location,class\nS,A1-02,{}\nS,A1-08,{}\nS,A2-08,{}\nS,A2-02,{}\n"
STOCK = "Stock report\n\nArtikel;Lagerplatz;Bestand;Verfügbar\n"
STOCK += "007;A1-03;9;1,5\n;A1-06;9;2\nnut;A9-09;9;5\nbolt;Z-1;1;1\nTotal;;28;9\n"


@pytest.mark.parametrize(
    ("cells", "flags"),
    [
        (["9999", "10", "10", "10000"], []),
        (["0.5", "", "", "0.75"], []),
        (["Normal", "heavy", "HEAVY", "frozen"], ["--rank-order", "heavy, normal, frozen"]),
        (["", "heavy", "heavy", "frozen"], ["--rank-order", "heavy,*,frozen"]),
    ],
)
def test_ranks_are_numbers_or_words_and_count_only_where_the_flag_is_given(solve_table, cells, flags):
    assert solve_table(RANKED.format(*cells)).routes["S"][0] == 28
    distance, sequence = solve_table(RANKED.format(*cells), "--rank-column", "class", *flags).routes["S"]
    assert (distance, sequence[2:]) == (3 + 8 + 9 + 6 + 7 + 5, [2, 5])


def test_words_that_have_no_order_are_asked_about(solve_table):
    content = RANKED.format("a", "b", "b", "c")
    assert "--rank-order" in solve_table(content, "--rank-column", "class").notes
    assert 'not name "c"' in solve_table(content, "--rank-column", "class", "--rank-order", "a,b").notes


def test_the_summary_says_what_ranks_cost_and_its_baselines_keep_them(solve_table, command):
    solve_table(RANKED.format(2, 1, 1, 3))
    printed = command("solve", "lines.csv", "--layout", "floor.toml", "--rank-column", "class").printed
    assert "Keeping the ranks costs 10.0 of our 38.0" in printed
    assert "walked in bin order" in printed and " 28.0" not in printed


@pytest.mark.parametrize("flags", [[], ["--cart-orders", 2]], ids=["lists", "carts"])
def test_lines_without_a_bin_are_served_from_a_table_of_stock_and_written_out_take_by_take(
    solve_table, tmp_path, flags
):
    (tmp_path / "stock.csv").write_bytes(STOCK.encode("cp1252"))
    lines = "Order,SKU,Qty\nS1,7,3\nS2,NUT,6\nTotal,,9\n"
    done = solve_table(lines, "--stock", "stock.csv", "--out", "out.tsv", "--report", "report.html", *flags)
    assert "row 7: location" in done.notes
    assert done.rejected == {3: 'lines.csv, row 3: 6 of "nut" wanted, and 5 left'}
    header, *rows = written(tmp_path / "out.tsv")
    takes = [(row[header.index("bin")], float(row[header.index("take")])) for row in rows if row[0]]
    assert ([place for place, _ in takes], sum(quantity for _, quantity in takes)) == (["A1-03", "A1-06"], 3)


def test_lines_with_a_bin_keep_it_beside_lines_from_a_workbook_of_stock(solve_table, tmp_path):
    (tmp_path / "stock.xlsx").write_bytes(workbook([["Bin", "Item", "On hand"], ["A1-09", 7, 1], ["A5-02", 7, 1]]))
    assert solve_table("order,item,bin\nS,7,\nS,7,A5-04\n", "--stock", "stock.xlsx").routes["S"] == (32, [2, 3])


def test_an_order_that_fits_no_cart_is_split_where_that_is_asked_for(solve_table):
    content = "order,location,weight\nS1,A1-02,15\nS1,A1-04,15\nS1,A2-03,15\nS2,A2-05,4\n"
    assert len(solve_table(content, "--cart-weight", 30).rejected) == 3
    assert solve_table(content, "--cart-weight", 30, "--split-orders").result["distance"] == 8 + 16


@pytest.mark.parametrize(
    ("soon", "later", "start"),
    [
        ("06:01", "14:00", "6:00"),
        ("6:01 pm", "7 PM", "18:00"),
        ("2027-01-13 06:01", "2027-01-13", "06:00"),
        ("13/01/2027 06:01:00", "14/01/2027 05:00", "2027-01-13 06:00"),
        ("2027-01-13T06:01:00+01:00", "", "06:00"),
        ("23.59", "01.00", "23:58"),
        ("08:01", "09:00", None),
    ],
)
def test_due_times_are_dates_or_clock_times(solve_table, soon, later, start):
    flags = ["--due-column", "cut-off", "--pickers", 1, "--speed", 0.5, "--seconds-per-line", 30]
    content = f"order,location,cut-off\nlater,A1-01,{later}\nsoon,A1-10,{soon}\n"
    result = solve_table(content, *flags, *(["--start-time", start] if start else [])).result
    assert result["late"] == [{"id": "soon", "seconds": 10}]


@pytest.mark.parametrize("cell", ["soon", "25:00", "12", "10:00 tomorrow", "31/02/2027 10:00"])
def test_a_due_time_that_cannot_be_read_rejects_its_row(solve_table, cell):
    done = solve_table(
        f"order,location,due\nS,A1-01,{cell}\nT,A1-01,\n", "--due-column", "due", "--pickers", 1, "--speed", 1
    )
    assert list(done.rejected) == [2]


def test_the_layout_may_hold_the_pace_and_flags_that_lack_another_say_so(solve_table, command):
    content, floor = "order,location\nS,A1-05\n", {"aisles": ["A1"], "aisle_spacing": 3, "bays": 9, "bay_width": 1}
    floor |= {"cross_aisle_width": 1, "pattern": "{aisle}-{bay}", "pace": {"speed": 2, "seconds_per_route": 3595}}
    assert solve_table(content, "--pickers", 1, floor=floor).result["routes"][0]["ends_at"] == 3600
    assert "Picking takes 1.00 hours against 1.00" in command("solve", "lines.csv", "--layout", "floor.toml").printed
    assert "--pickers needs --speed" in solve_table(content, "--pickers", 1).notes
    assert "--column due needs --pickers" in solve_table(content, "--due-column", "order").notes
