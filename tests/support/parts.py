"""Work for the runners to spread, in a module that other processes can import."""

import json
import os
import time

from pickroute.files.notes import InputError
from pickroute.jobs.runners import PreparedLayout
from pickroute.schemas import decode_layout, decode_request
from support.cases import TWO_AISLES, encoded, picks_at

LAYOUT = PreparedLayout(decode_layout(json.dumps(TWO_AISLES).encode()))


def carts(number, count=3, **fields):
    orders = [{"id": f"o{n}", "picks": picks_at(("AB"[n % 2], 1 + (7 * n + number) % 9))} for n in range(count)]
    fields = {"work_limit": 1000, "cart": {"orders": 2}} | fields
    return decode_request(encoded(f"wave-{number}", "named", pick_lists=None, orders=orders, **fields))


def distance_of_a_day(numbers, runner):
    """A part of a job: requests that are solved in turn."""
    total = 0
    for done, number in enumerate(numbers, 1):
        total += runner.solve(carts(number), LAYOUT).distance
        runner.tick(done / len(numbers))
    return total


def never_ending(_, runner):
    time.sleep(0.2)  # A process tells of its progress only now and then.
    runner.tick(0.5)
    time.sleep(600)


def failing(number, runner):
    if number:
        raise InputError("day 1 is bad.", "Give {start_time}.")


def dying(*_):
    os._exit(1)
