"""A column that is left unread gives a warning, but only where this job's answer may depend on it."""

import pytest

from pickroute.files.checking import settings_for
from pickroute.files.notes import Notes
from pickroute.files.source import source_of
from pickroute.jobs.routing.reading import read_job
from support.commands import FLOOR

PICKERS, CARTS = {"pickers": 1, "speed": 1}, {"cart_orders": 2}


def missed(header, cells, **given):
    rows = (f"S{number},A1-0{number},{cell}" for number, cell in enumerate(cells.split("|"), 1))
    notes, settings = Notes(), settings_for("plan", {"layout": FLOOR.encode(), **given})
    read_job(source_of("\n".join([f"Order,Bin,{header}", *rows]).encode(), "lines"), settings, notes)
    return [(each.role, each.facts["headers"]) for each in notes.warnings if each.code == "unread_column"]


@pytest.mark.parametrize(
    ("header", "cells", "given", "role"),
    [
        ("Abfahrt", "14:00|15:30", PICKERS, "due"),
        ("Qty done", "2|0", PICKERS, "picked"),
        ("Round", "R1|R1|R2", CARTS, "list"),
        ("Express", "yes|", CARTS, "priority"),
        ("On hold", "yes|no", {}, "status"),
    ],
)
def test_a_role_that_the_job_uses_is_missed_unless_it_is_turned_off(header, cells, given, role):
    assert missed(header, cells, **given) == [(role, [header])]
    assert missed(header, cells, **given, column={role: "none"}) == []


@pytest.mark.parametrize(
    ("header", "cells", "given"),
    [
        ("Cut-off", "14:00|15:30", CARTS),
        ("Shipping street", "12 High St|4 Mill Lane", PICKERS),
        ("Weight", "2|30", PICKERS),
        ("Carrier", "DHL|UPS", CARTS),
        ("Run date", "2027-01-13|2027-01-13|2027-01-14", CARTS),
        ("Staging lane", "L1|L2", CARTS),
    ],
)
def test_other_columns_give_no_warning(header, cells, given):
    assert missed(header, cells, **given) == []
