import pytest


def export(header, north, south):
    """Two sites, each of which picks its bins and items twice."""
    lines = [("N", *line) for line in north * 2] + [("S", *line) for line in south * 2]
    return f"Order,{header},Bin,SKU\n" + "".join(f"D{at},{','.join(line)}\n" for at, line in enumerate(lines))


NUTS = [(f"A1-0{bay}", f"NUT-{bay}") for bay in (1, 2, 3)]
BOLTS = [(f"A1-0{bay}", f"BOLT-{bay}") for bay in (1, 2, 3)]


@pytest.mark.parametrize(
    ("header", "south", "said"),
    [
        ("Almacén", NUTS, "names 2 warehouses"),
        ("Whse No.", [("A1-09", "PIN")], "names 2 warehouses"),
        ("Mandant", BOLTS, "names 2 owners"),
        ("Varasto", BOLTS, "may name 2 warehouses"),
    ],
)
def test_sites_that_share_bins_are_warned_of(solve_table, header, south, said):
    done = solve_table(export(header, NUTS, south))
    assert (done.status, f'"{header}" {said}' in done.notes) == (0, True)


@pytest.mark.parametrize(("header", "south"), [("Building", [("A9-01", "PIN")]), ("Client", NUTS), ("Carrier", NUTS)])
def test_halls_of_one_floor_and_customers_are_no_sites(solve_table, header, south):
    assert "one at a time" not in solve_table(export(header, NUTS, south)).notes
