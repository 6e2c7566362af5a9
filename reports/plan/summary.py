"""Results for people: a short table, and the saving against today's way."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ...cli.terminal import print_table, say
from ...files.causes import cause_of, summed
from ...files.notes import counted
from ...jobs.routing.job import Job
from ...jobs.routing.outcomes import Walk, short_lines, walks_of
from ...jobs.saving.baselines import Comparison, saved
from ...jobs.saving.period import period_of
from ...jobs.saving.retracing import Today, todays
from ...schemas import Rejection, Result, Route
from ...schemas.errors import quoted
from .clock import clock, planned, span, verdict
from .figure import NO_YEAR, figure_of
from .moves import rows_of_moves

_MOST_ROWS, _MOST_LATE, _MOST_SHORT = 12, 5, 5
_TIMES = ["Picker", "From", "To"]


def _saving(distance: float, before: float) -> str:
    return f"{round(saved(distance, before), 3) + 0.0:.1%}"


def print_summary(job: Job, results: Sequence[Result], comparison: Comparison) -> None:
    routes = [route for result in results for route in result.routes]
    distance = f"Distance ({comparison.unit})" if comparison.unit else "Distance"
    if routes:
        batched = any(result.batching for result in results)
        (_print_carts if batched else _print_routes)(job, results, distance)
        _print_counts(routes, "cart" if batched else "route")
        _print_lateness(job, results)
        _print_moves(results)
        _print_saving(comparison, distance, _shares_and_money(job, results, comparison))
    elif not any(result.error for result in results):
        say("No routes.")
    print_faults(results, from_table=job.lines is not None)
    if job.lines and (short := short_lines(job, results)):
        say(f"{counted(len(short), 'short line')}:")
        for each in short[:_MOST_SHORT]:
            say(f"  {job.lines.sheet.place(each.pick.id)}, order {quoted(each.owner)}, is {each.reason}")
        if len(short) > _MOST_SHORT:
            say(f"  ... and {len(short) - _MOST_SHORT:,} more; --out lists them")


def _first_walks(job: Job, results: Sequence[Result]) -> Iterator[tuple[Walk, Today | None]]:
    left = _MOST_ROWS
    for request, result in job.answered(results):
        walks = list(islice(walks_of(job, request, result), left))
        yield from zip(walks, todays(job.today, job.as_today(request), result, walks), strict=True)
        left -= len(walks)
        if not left:
            return


def _print_routes(job: Job, results: Sequence[Result], distance: str) -> None:
    rows = []
    for (name, route, *_), today in _first_walks(job, results):
        compared = (
            [f"{today.route.distance:,.1f}", _saving(route.distance, today.route.distance)] if today else ["", ""]
        )
        rows.append([name, f"{len(route.sequence):,}", f"{route.distance:,.1f}", *compared, *_times(route)])
    headers = ["Route", "Picks", distance, "Today", "Saving"]
    if all(result.moves for result in results):
        headers, rows = headers[:3], [row[:3] + row[5:] for row in rows]
    _print_rows(headers, rows, bool(planned(job, results)))


def _print_carts(job: Job, results: Sequence[Result], distance: str) -> None:
    rows = [
        [name, f"{len(route.orders or ()):,}", f"{len(route.sequence):,}", f"{route.distance:,.1f}", *_times(route)]
        for (name, route, *_), _ in _first_walks(job, results)
    ]
    _print_rows(["Cart", "Orders", "Picks", distance], rows, bool(planned(job, results)))


def _print_counts(routes: list[Route], noun: str) -> None:
    if len(routes) > _MOST_ROWS:
        say(f"... and {len(routes) - _MOST_ROWS:,} more")
    picks, proven = sum(len(route.sequence) for route in routes), sum(route.optimal for route in routes)
    say("")
    say(f"{counted(len(routes), noun)}, {counted(picks, 'pick')}; {counted(proven, 'route')} proven shortest.")


def _print_lateness(job: Job, results: Sequence[Result]) -> None:
    if text := verdict(job, results):
        say(text)
    late = sorted((each for result in results for each in result.late or ()), key=lambda each: -each.seconds)
    for each in late[:_MOST_LATE]:
        say(f"  {each.id}: {span(each.seconds)} late")
    if len(late) > _MOST_LATE:
        say(f"  ... and {len(late) - _MOST_LATE:,} more; --report lists them")
    if unassigned := [name for result in results for name in result.unassigned]:
        more = f" and {len(unassigned) - _MOST_LATE:,} more; --out lists them" * (len(unassigned) > _MOST_LATE)
        say(f"  Unassigned: {', '.join(map(quoted, unassigned[:_MOST_LATE]))}{more}")


def _print_moves(results: Sequence[Result]) -> None:
    header, *rows = rows_of_moves(results)
    if rows:
        say("")
        print_table(header, rows[:_MOST_ROWS], len(header))
        if len(rows) > _MOST_ROWS:
            say(f"... and {len(rows) - _MOST_ROWS:,} more; --json lists them all")
        say("")


def _times(route: Route) -> list[str]:
    """The cells for the headers in `_TIMES`, where there are pickers."""
    if route.picker is None:
        return []
    return [route.picker, clock(route.begins_at or 0)[-8:], clock(route.ends_at or 0)[-8:]]


def _print_rows(headers: list[str], rows: list[list[str]], has_pickers: bool) -> None:
    if has_pickers:
        rows = [row if len(row) > len(headers) else [*row, "unassigned"] for row in rows]
        headers = [*headers, *_TIMES]
    print_table(headers, [row + [""] * (len(headers) - len(row)) for row in rows], text_columns=1)


def _shares_and_money(job: Job, results: Sequence[Result], comparison: Comparison) -> list[str]:
    period = None if job.settings.hourly_cost is None else period_of(job, results)
    if (figure := figure_of(comparison, period, job.settings.hourly_cost)) is None:
        return []
    lines = []
    if shares := [f"{figure.amount(each)} from {each.cause}" for each in comparison.shares]:
        lines.append(f"Of the saving: {'; '.join(shares)}.")
    if figure.money:
        lines.append(f"In money: {'; '.join(' '.join(each) for each in figure.money)}.")
        lines.append(period.derivation if period else NO_YEAR)
    return lines


def _print_saving(comparison: Comparison, distance: str, more: Sequence[str]) -> None:
    ours, waves = comparison.ours.distance, len(comparison.ours.by_wave)
    total = f"Total distance {comparison.length(ours)}{f' in {waves:,} waves' if waves > 1 else ''}"
    say(f"{total}: {comparison.headline[0].lower()}{comparison.headline[1:]}." if comparison.headline else f"{total}.")
    for remark in filter(None, [comparison.from_grouping, *comparison.remarks, *more]):
        say(remark)
    if comparison.baselines:
        rows = [[each.label, f"{each.distance:,.1f}", _saving(ours, each.distance)] for each in comparison.baselines]
        say("")
        print_table(
            ["Way of picking", distance, "Our saving"], [*rows, ["pickroute", f"{ours:,.1f}", ""]], 1, widest=80
        )


def print_faults(results: Sequence[Result], from_table: bool = False) -> None:
    """Print rejected lines, short lines and failed requests by cause, so that many of one kind hide no other."""
    rejected = [
        (line.message, line.message if from_table else _placed(result, line))
        for result in results
        for line in result.rejected
    ]
    # A request with no id of its own is named by its place in the file, as its message is.
    errors = [
        (each.error.message, f"{each.id}: {each.error.message.removeprefix(each.id + ': ')}")
        for each in results
        if each.error
    ]
    short = [
        ("short", f"{result.id}, {line.pick_list or line.order}, {line.id}: {line.quantity:.15g} missing")
        for result in results
        for line in result.short
        if not from_table
    ]
    for faults, title in ((rejected, "rejected line"), (short, "short line"), (errors, "failed request")):
        if faults:
            say(f"{counted(len(faults), title)}:")
            for line in summed((cause_of(message), text) for message, text in faults):
                say(line)


def _placed(result: Result, line: Rejection) -> str:
    return f"{result.id}, {line.pick_list or line.order}, {line.id}: {line.message}"
