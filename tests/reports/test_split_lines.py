from support.tables import written


def test_a_split_line_that_is_read_in_again_counts_once(solve_table, tmp_path):
    (tmp_path / "stock.csv").write_text("Item,Bin,Qty\nSOAP,A1-02,3\nSOAP,A1-04,5\n")
    solve_table("Order,Item,Qty\nS,SOAP,8\n", "--stock", "stock.csv", "--out", "out.csv")
    again = solve_table((tmp_path / "out.csv").read_bytes(), "--stock", "stock.csv", "--out", "again.tsv")
    header, *rows = written(tmp_path / "again.tsv")
    assert sorted(row[header.index("Qty")] for row in rows) == ["3", "5"]
    assert "too little" not in again.notes


def test_no_saving_is_claimed_for_keeping_a_line_in_one_bin(solve_table, tmp_path):
    (tmp_path / "stock.csv").write_text("Item,Bin,Qty\nSOAP,A1-05,1\nSOAP,A2-04,5\n")
    assert "nothing saved" in solve_table("Order,Item,Qty\nS,SOAP,5\n", "--stock", "stock.csv", "--no-json").printed
