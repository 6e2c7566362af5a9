"""Results for people: a short table, and the saving against today's way."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ...schemas import Result, Route
from ..jobs.job import Job, Walk
from ..terminal import counted, print_table, say
from .baselines import totals, unbatched

_MOST_ROWS = 12
_MOST_FAULTS = 20


def saving(distance: float, before: float) -> str:
    return f"{1 - distance / before:.1%}" if before else "-"


def print_summary(job: Job, results: Sequence[Result]) -> None:
    routes = [route for result in results for route in result.routes]
    if not routes:
        if not any(result.error for result in results):
            say("No routes.")
    elif any(result.batching for result in results):
        _print_carts(job, results, routes)
    else:
        _print_routes(job, results, routes)
    print_faults(results, from_table=job.lines is not None)


def _first_walks(job: Job, results: Sequence[Result]) -> Iterator[Walk]:
    return islice((walk for pair in job.answered(results) for walk in job.walks(*pair)), _MOST_ROWS)


def _print_counts(routes: list[Route], noun: str) -> None:
    if len(routes) > _MOST_ROWS:
        say(f"... and {len(routes) - _MOST_ROWS:,} more")
    picks, proven = sum(len(route.sequence) for route in routes), sum(route.optimal for route in routes)
    say("")
    say(f"{counted(len(routes), noun)}, {counted(picks, 'pick')}; {counted(proven, 'route')} proven shortest.")


def _print_routes(job: Job, results: Sequence[Result], routes: list[Route]) -> None:
    before = [route.distance for pair in job.answered(results) for route in unbatched(job, *pair, "as_listed").routes]
    compared = len(before) == len(routes)
    rows = [
        [name, f"{len(route.sequence):,}", f"{route.distance:,.1f}"]
        + ([f"{before[i]:,.1f}", saving(route.distance, before[i])] if compared else [])
        for i, (name, route, *_) in enumerate(_first_walks(job, results))
    ]
    print_table(["Route", "Picks", "Distance", *["As listed", "Saving"] * compared], rows, text_columns=1)
    _print_counts(routes, "route")
    total = sum(route.distance for route in routes)
    against = f" against {sum(before):,.1f} as listed: a saving of {saving(total, sum(before))}"
    say(f"Total distance {total:,.1f}{against if compared else ''}.")


def _print_carts(job: Job, results: Sequence[Result], routes: list[Route]) -> None:
    rows = [
        [name, f"{len(route.orders or ()):,}", f"{len(route.sequence):,}", f"{route.distance:,.1f}"]
        for name, route, *_ in _first_walks(job, results)
    ]
    print_table(["Cart", "Orders", "Picks", "Distance"], rows, text_columns=1)
    _print_counts(routes, "cart")
    *others, (name, ours) = totals(job, results)
    rows = [[label, f"{distance:,.1f}", saving(ours, distance)] for label, distance in others]
    say("")
    print_table(["Way of picking", "Distance", "Our saving"], [*rows, [name, f"{ours:,.1f}", ""]], text_columns=1)


def print_faults(results: Sequence[Result], from_table: bool = False) -> None:
    # A request with no id of its own is named by its place in the file, as its message is.
    errors = [f"{each.id}: {each.error.message.removeprefix(each.id + ': ')}" for each in results if each.error]
    rejected = [
        line.message if from_table else f"{result.id}, {line.pick_list or line.order}, {line.id}: {line.message}"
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
