from pathlib import Path

import pytest

from pickroute.files.checking import settings_for
from pickroute.files.lines.orders import orders_of
from pickroute.files.lines.reading import read_lines
from pickroute.files.notes import Notes
from pickroute.files.source import Source
from pickroute.jobs.applying import site_layout
from pickroute.solver import prepare
from pickroute.solver.facade import locations_of

FLOOR = b'{"aisles": "A1..A3", "aisle_spacing": 3, "bays": 9, "bay_width": 1, "pattern": "{aisle}-{bay}"}'


def read(header, rows, job="replay"):
    """Each order's rows, and the warnings' codes. A row is given without its bin."""
    text = "\n".join([f"{header},Bin", *(f"{row},A1-1" for row in rows)])
    settings, notes = settings_for(job, {"layout": Source(Path("floor.json"), FLOOR)}), Notes()
    places = locations_of(prepare(site_layout(settings, notes)))
    lines = read_lines(Source(Path("lines.csv"), text.encode()), settings, notes, places, job)
    orders = {order.id: [int(pick.id) for pick in order.picks] for order in orders_of(lines, may_split=False)}
    return orders, {note.code for note in notes.warnings} & {"order_numbers_reused", "orders_span_days"}


@pytest.mark.parametrize(
    ("job", "header", "first", "second"),
    [
        ("replay", "Auftrag,Erstellt am", "02.03.2026 09:00", "03.03.2026 08:00"),
        ("replay", "Order,Order time,Order date", "09:00,2026-03-02", "08:00,2026-03-03"),
        ("slot", "Order,Order date", "2 Mar 2026", "3 Mar 2026"),
        ("plan", "Order,Order date", "03/02/2026", "03/03/2026"),
    ],
)
def test_numbers_that_begin_again_are_told_apart_in_every_job(job, header, first, second):
    rows = [f"T8,{first}", f"T8,{second}", f"T9,{first}", f"T9,{second}", f"T9,{second}", f"T10,{first}"]
    told_apart = {"T8 (2026-03-02)": [2], "T8 (2026-03-03)": [3], "T9 (2026-03-02)": [4], "T9 (2026-03-03)": [5, 6]}
    assert read(header, rows, job) == (told_apart | {"T10": [7]}, {"order_numbers_reused"})


def test_an_order_that_passes_midnight_stays_whole_among_reused_numbers():
    times = ["02 22:00", "02 23:58", "03 00:03", "03 22:10", "03 23:00"]
    orders, _ = read(
        "Order,Received", [f"{number},2026-03-{time}" for number, time in zip("12212", times, strict=True)]
    )
    assert list(orders.values()) == [[2], [3, 4], [5], [6]]


def test_a_row_with_no_date_goes_with_the_one_above_and_a_bad_row_spoils_only_its_own_day():
    rows = [
        "1,2026-03-02 09:00",
        "1,",
        "2,2026-03-02 10:00",
        "1,2026-03-03 09:00",
        "2,2026-03-03 10:00",
        "2,,one too many",
    ]
    orders, _ = read("Order,Received", rows)
    assert orders == {"1 (2026-03-02)": [2, 3], "2 (2026-03-02)": [4], "1 (2026-03-03)": [5]}


@pytest.mark.parametrize("job", ["plan", "slot"])
def test_orders_that_are_picked_over_two_days_stay_whole(job):
    rows = [f"{number},2026-03-02" for number in range(1, 7)] + ["5,2026-03-03", "6,2026-03-03"]
    orders, warnings = read("Order,Pick date", rows, job)
    assert (len(orders), warnings) == (6, set())
    all_of_them = [f"{number},2026-03-01,2026-03-0{day}" for day in (2, 3) for number in (1, 2, 3)]
    assert len(read("Order,Order date,Pick date", all_of_them, job)[0]) == 3


def on_days(*days):
    """Rows from pairs of a day in March and its order numbers."""
    return [f"{number},2026-03-{day:02} 9:{number % 60:02}" for day, numbers in days for number in numbers]


def test_by_pick_dates_it_takes_three_days_to_show_that_numbers_begin_again():
    days = [(2, range(1, 9)), (3, range(1, 7)), (4, range(1, 11)), (7, range(1, 3))]
    orders, warnings = read("Order,Pick date", on_days(*days), "slot")
    assert (len(orders), warnings) == (26, {"order_numbers_reused"})
    orders, warnings = read("Order,Pick date", on_days(*days[:2]), "slot")
    assert (len(orders), warnings) == (8, {"orders_span_days"})


@pytest.mark.parametrize("job", ["plan", "replay"])
def test_a_counter_that_runs_out_makes_new_orders(job):
    rows = on_days((2, range(1, 31)), (6, range(31, 61)), (9, range(61, 71)), (16, range(1, 26)))
    orders, warnings = read("Order,Order date", rows, job)
    assert (len(orders), warnings) == (95, {"order_numbers_reused"})


ORDINARY = {
    "a further line": [(2, range(1, 5)), (3, [1])],
    "further lines for the first orders": [(2, range(1, 5)), (3, [1, 2])],
    "a backorder": [(2, range(1, 5)), (30, [1])],
    "many backorders": [(2, range(1, 91)), (16, [number for number in range(1, 91) if number % 3])],
    "all take two days": [(day, range(max(20 * day - 20, 20), min(20 * day + 20, 80))) for day in range(1, 5)],
    "all take three days": [(day + later, range(9 * day, 9 * day + 9)) for day in range(1, 6) for later in range(3)],
    "two orders on call": [(2, range(1, 31)), *((day, [1, 2]) for day in range(3, 7))],
}


@pytest.mark.parametrize("days", ORDINARY.values(), ids=list(ORDINARY))
@pytest.mark.parametrize(("job", "header"), [("replay", "Received"), ("plan", "Order date"), ("slot", "Pick date")])
def test_the_orders_of_an_ordinary_export_stay_whole(job, header, days):
    orders, _ = read(f"Order,{header}", on_days(*days), job)
    assert set(orders) == {str(number) for _, numbers in days for number in numbers}


@pytest.mark.parametrize(("job", "warnings"), [("replay", {"orders_span_days"}), ("plan", set()), ("slot", set())])
def test_a_further_line_is_named_only_where_the_order_waits_for_it(job, warnings):
    assert read("Order,Order date", on_days((2, range(1, 4)), (3, [1])), job)[1] == warnings
