"""Results for people: a short table, and the saving against walking as listed."""

from collections.abc import Sequence
from itertools import islice

from ..schemas import Result
from .comparing import walked_by
from .job import Job
from .terminal import counted, print_table, say

_MOST_ROWS = 12
_MOST_FAULTS = 20


def saving(distance: float, before: float) -> str:
    return f"{1 - distance / before:.1%}" if before else "-"


def print_summary(job: Job, results: Sequence[Result]) -> None:
    routes = [(result.id, route) for result in results for route in result.routes]
    before = [route.distance for pair in job.answered(results) for route in walked_by("as_listed", job, *pair).routes]
    compared = len(before) == len(routes)
    if routes:
        several = len(results) > 1 and not job.lines
        rows = [
            [*[request][:several], route.id, f"{len(route.sequence):,}", f"{route.distance:,.1f}"]
            + ([f"{before[i]:,.1f}", saving(route.distance, before[i])] if compared else [])
            for i, (request, route) in enumerate(routes[:_MOST_ROWS])
        ]
        headers = [
            *["Request"][:several],
            "Route",
            "Picks",
            "Distance",
            *(["As listed", "Saving"] * compared),
        ]
        print_table(headers, rows, text_columns=1 + several)
        if len(routes) > _MOST_ROWS:
            say(f"... and {len(routes) - _MOST_ROWS:,} more")
        total = sum(route.distance for _, route in routes)
        picks = sum(len(route.sequence) for _, route in routes)
        proven = sum(route.optimal for _, route in routes)
        say("")
        say(f"{counted(len(routes), 'route')}, {counted(picks, 'pick')}; {proven:,} proven shortest.")
        against = f" against {sum(before):,.1f} as listed: a saving of {saving(total, sum(before))}"
        say(f"Total distance {total:,.1f}{against if compared else ''}.")
    elif not any(result.error for result in results):
        say("No routes.")
    print_faults(results, from_table=job.lines is not None)


def print_faults(results: Sequence[Result], from_table: bool = False) -> None:
    # A request with no id of its own is named by its place in the file, as its message is.
    errors = [f"{each.id}: {each.error.message.removeprefix(each.id + ': ')}" for each in results if each.error]
    rejected = [
        line.message if from_table else f"{result.id}, {line.pick_list}, {line.id}: {line.message}"
        for result in results
        for line in result.rejected
    ]
    for faults, title in ((rejected, "rejected line"), (errors, "failed request")):
        if faults:
            say(f"{counted(len(faults), title)}:")
            for fault in islice(faults, _MOST_FAULTS):
                say(f"  {fault}")
        if len(faults) > _MOST_FAULTS:
            say(f"  ... and {len(faults) - _MOST_FAULTS:,} more; --out and --json list them all")
