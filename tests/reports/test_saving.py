"""What the saving is stated against."""

import random
import re

import pytest

# By Cart, these walk 20 + 40. In arrival order they walk 56 + 58.
PAIRED = "Cart,Order,Bin\nC1,S1,A1-09\nC2,S2,A7-01\nC1,S3,A1-10\nC2,S4,A7-02\n"


@pytest.fixture
def summary(solve_table, command):
    def printed(text, *flags, **keywords):
        solve_table(text, *flags, **keywords)
        out = command("solve", "lines.csv", "--layout", "floor.toml", *flags).printed
        ways = dict(re.findall(r"^(\S.*?)  +([\d,.]+)(?: +\S+%)?$", out.partition("Way of picking")[2], re.MULTILINE))
        return (
            re.search("Total distance.*", out)[0],
            {way: float(distance.replace(",", "")) for way, distance in ways.items()},
            out,
        )

    return printed


@pytest.mark.parametrize(("header", "name"), [("Cart", "carts"), ("Pick List", "pick lists")])
def test_the_files_own_trips_are_the_baseline_and_arrival_order_is_shown_below(summary, header, name):
    headline, ways, _ = summary(PAIRED.replace("Cart", header), "--cart-orders", 2)
    assert headline == f"Total distance 60.0: nothing saved against the file's own {name}, walked in bin order."
    assert ways["Carts in arrival order, best routed"] == 114


def test_without_trips_of_its_own_the_baseline_is_carts_in_arrival_order(summary):
    headline, *_ = summary(PAIRED, "--cart-orders", 2, "--list-column", "none")
    assert headline == "Total distance 60.0: 47.4% less walking than carts in arrival order, walked in bin order."


def test_a_site_that_batches_is_not_told_that_single_orders_save_anything(summary):
    headline, _, printed = summary(PAIRED)
    assert ("more walking than the file's own carts" in headline, "--cart-orders 2" in printed) == (True, True)


def test_larger_carts_than_the_files_own_are_named_as_part_of_the_saving(summary):
    assert "up to 4 orders and the file's 2" in summary(PAIRED, "--cart-orders", 4)[2]


def test_todays_trips_are_not_cut_by_our_waves_but_a_cart_used_on_two_days_makes_two(summary):
    own = "The file's own carts, best routed"
    text = "Station,Cart,Order,Bin\nP,C1,S1,A1-09\nQ,C1,S2,A1-10\n"
    assert summary(text, "--cart-orders", 2, "--wave-column", "Station")[1][own] == 20
    text = "Pick Date,Cart,Order,Bin\n4.1.27,C1,S1,A1-09\n4.1.27,C1,S2,A1-10\n5.1.27,C1,S3,A1-10\n"
    assert summary(text, "--cart-orders", 2)[1][own] == 40


@pytest.mark.parametrize("flags", [[], ["--cart-orders", 3]])
def test_jumbled_rows_do_not_change_the_headline(summary, flags):
    rng = random.Random(0)
    orders = [[f"S{order},A{rng.randint(1, 12)}-{rng.randint(1, 10):02}\n" for _ in range(9)] for order in range(6)]
    headlines = set()
    for _ in range(3):
        headlines.add(
            summary("Order,Bin\n" + "".join(row for rows in orders for row in rng.sample(rows, 9)), *flags)[0]
        )
    assert len(headlines) == 1 and "in bin order" in headlines.pop()


def test_a_file_that_is_listed_well_already_saves_nothing(summary):
    headline, *_ = summary("Order,Bin\nS1,A1-02\nS1,A1-09\nS1,A2-09\nS1,A2-02\n")
    assert headline == "Total distance 28.0: nothing saved against one order at a time, walked as listed."


def test_rejected_lines_count_on_neither_side(summary):
    _, ways, _ = summary("Order,Bin\nS1,A1-02\nS2,A9-09\nS2,Z\n", "--cart-orders", 2)
    assert set(ways.values()) == {4}


def test_distances_carry_the_layouts_unit(summary):
    floor = {"aisles": 2, "aisle_spacing": 3, "bays": 9, "bay_width": 2, "pattern": "{aisle}-{bay}", "unit": "ft"}
    headline, _, printed = summary("Bin\n01-02\n", floor=floor)
    assert (headline.startswith("Total distance 6.0 ft:"), "Distance (ft)" in printed) == (True, True)
