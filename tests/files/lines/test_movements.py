import pytest

BINS = ["A1-01", "A2-02", "A3-03", "A4-04"]


def rows_picked(done):
    return sorted(row for _, rows in done.routes.values() for row in rows)


def ledger(header, *cells):
    rows = (f"D{number};{code};{own}\n" for number, (code, own) in enumerate(zip(BINS, cells, strict=True)))
    return f"Order;Bin;{header}\n{''.join(rows)}"


@pytest.mark.parametrize(
    ("header", "pick", "put"),
    [
        ("Qty", "-2", "48"),
        ("Menge", "2,000-", "48,000"),
        ("Qty", "(2)", "48"),
        ("Qty", "-2.0E+00", "4.8E+01"),
        ("Stock change", "-2", "+48"),
        ("Type;Qty", "Issue;2", "Receipt;48"),
        ("Direction;Qty", "OUT;-2", "IN;48"),
        ("Bewegungsart;Menge", "601;2", "101;48"),
        ("Tipo de movimiento;Cantidad", "Salida;2", "Entrada;48"),
        ("Action Type;Qty", "Take;2", "Place;2"),
        ("Qty In;Qty Out", ";2", "48;"),
    ],
)
def test_of_stock_movements_only_the_picks_are_routed(solve_table, header, pick, put):
    done = solve_table(ledger(header, pick, put, pick, pick))
    assert (done.status, rows_picked(done)) == (0, [2, 4, 5])


def test_a_return_among_order_lines_is_left_out_without_a_warning(solve_table):
    done = solve_table(ledger("Qty", 1, -1, 2, 1))
    assert (rows_picked(done), "may be the picks" in done.notes) == ([2, 4, 5], False)


def test_as_many_negative_rows_as_positive_are_warned_of(solve_table):
    done = solve_table(ledger("Qty", 10, -1, 20, -1))
    assert (rows_picked(done), "may be the picks" in done.notes) == ([2, 4], True)


@pytest.mark.parametrize("types", [("Pickup", "Delivery", "Export", "Delivery"), "SHSO"])
def test_a_type_that_is_no_movements_leaves_out_nothing(solve_table, types):
    assert rows_picked(solve_table(ledger("Type", *types))) == [2, 3, 4, 5]


def test_types_under_an_unknown_header_are_warned_of(solve_table):
    content = ledger("Reason", "Picked", "Put away", "Picked", "Picked")
    assert "--column action=Reason" in solve_table(content).notes
    assert rows_picked(solve_table(content, "--column", "action=Reason")) == [2, 4, 5]


def test_a_movement_of_an_unknown_type_is_named(solve_table):
    done = solve_table(ledger("Movement Type", 601, 101, 977, 601))
    assert (rows_picked(done), 'These are not: "977"' in done.notes) == ([2, 5], True)
