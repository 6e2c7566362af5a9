"""A plan or a saving as lines of text: a short table of routes, the totals, and what went wrong."""

from collections.abc import Iterator, Sequence

from ...files.causes import cause_of, details_by_cause
from ...files.notes import Terms, counted
from ...jobs.comparing.saving import Saving
from ...jobs.routing.plan import PickPlan
from ...jobs.routing.times import clock, span
from ...jobs.walks import saved
from ...schemas import Result
from ...schemas.errors import quoted
from ..text import aligned, capitalised, length, percent
from .moves import on_moves, rows_of_moves
from .saving import against_today, amount, how_a_year_is_found, money, remarks
from .timeline import verdict

_MOST_MOVES, _MOST_NAMED = 12, 5


def summary_lines(outcome: PickPlan | Saving, terms: Terms) -> list[str]:
    """Sum up an outcome. Its notes are left to the caller."""
    plan, saving = (outcome.plan, outcome) if isinstance(outcome, Saving) else (outcome, None)
    lines: list[str] = []
    if plan._first_routes:
        lines += [*_routes(plan, saving), *_lateness(plan, terms), *_moves(plan, terms)]
        total = f"Total distance {length(plan.distance, plan.unit)}"
        lines += _saving(saving, total, terms) if saving else [f"{total}.", *on_moves(plan)]
    elif not plan.failed:
        lines.append("No routes.")
    return [*lines, *fault_lines(plan.results, plan._is_of_a_table), *_short_lines(plan, terms)]


def result_lines(result: Result) -> list[str]:
    """Sum up a result whose request is not at hand."""
    if result.error:
        return [f"{result.id}: error, {result.error.code}: {result.error.message}"]
    totals = f"{result.id}: {result.status}, {counted(len(result.routes), 'route')}, distance {result.distance:,.1f}"
    return [totals, *fault_lines([result]), *(f"Warning: {each.message}." for each in result.warnings)]


def _distance_header(unit: str | None) -> str:
    return f"Distance ({unit})" if unit else "Distance"


def _routes(plan: PickPlan, saving: Saving | None) -> Iterator[str]:
    routes, noun = [each.route for each in plan._first_routes], "cart" if plan._is_of_carts else "route"
    columns = {noun.title(): [each.name for each in plan._first_routes]}
    if plan._is_of_carts:
        columns["Orders"] = [f"{len(route.orders or ()):,}" for route in routes]
    columns["Picks"] = [f"{len(route.sequence):,}" for route in routes]
    columns[_distance_header(plan.unit)] = [f"{route.distance:,.1f}" for route in routes]
    if saving and not plan._is_of_carts and not all(result.moves for result in plan.results):
        pairs = list(zip(routes, saving._basis.first_routes_today, strict=True))
        columns["Today"] = ["" if today is None else f"{today:,.1f}" for _, today in pairs]
        columns["Saving"] = ["" if today is None else percent(saved(route.distance, today)) for route, today in pairs]
    if plan._finish:
        columns["Picker"] = ["unassigned" if route.picker is None else route.picker for route in routes]
        columns["From"] = [_time_of_day(route.begins_at) for route in routes]
        columns["To"] = [_time_of_day(route.ends_at) for route in routes]
    yield from aligned(list(columns), zip(*columns.values(), strict=True), text_columns=1)
    if more := len(plan._routes) - len(routes):
        yield f"... and {more:,} more"
    yield ""
    proven = counted(sum(route.optimal for route in plan._routes), "route")
    yield f"{counted(len(plan._routes), noun)}, {counted(plan._pick_count, 'pick')}; {proven} proven shortest."


def _time_of_day(seconds: float | None) -> str:
    return "" if seconds is None else clock(seconds).rpartition(" ")[2]


def _lateness(plan: PickPlan, terms: Terms) -> Iterator[str]:
    if text := verdict(plan):
        yield text
    for each in plan.late[:_MOST_NAMED]:
        yield f"  {each.id}: {span(each.seconds)} late"
    if len(plan.late) > _MOST_NAMED:
        yield f"  ... {_more(len(plan.late) - _MOST_NAMED, 'report', terms)}"
    if names := plan.unassigned:
        more = f" {_more(len(names) - _MOST_NAMED, 'out', terms)}" * (len(names) > _MOST_NAMED)
        yield f"  Unassigned: {', '.join(map(quoted, names[:_MOST_NAMED]))}{more}"


def _more(count: int, output: str, terms: Terms) -> str:
    return f"and {count:,} more; {terms(output, '')} lists them"


def _moves(plan: PickPlan, terms: Terms) -> Iterator[str]:
    header, *rows = rows_of_moves(plan.results)
    if rows:
        yield from ["", *aligned(header, rows[:_MOST_MOVES], len(header))]
        if len(rows) > _MOST_MOVES:
            yield f"... {_more(len(rows) - _MOST_MOVES, 'json', terms)}"
        yield ""


def _saving(saving: Saving, total: str, terms: Terms) -> Iterator[str]:
    basis, waves = saving._basis, len(saving._basis.by_wave)
    total += f" in {waves:,} waves" if waves > 1 else ""
    yield f"{total}: {against_today(saving)}." if saving.today else f"{total}."
    yield from remarks(saving, terms)
    if len(saving.causes) > 1:
        yield f"Of the saving: {'; '.join(f'{amount(each)} from {each.name}' for each in saving.causes)}."
    if saving.money_saved is not None:
        yield f"In money: {'; '.join(map(' '.join, money(saving)))}."
        yield how_a_year_is_found(basis.period, terms)
    if basis.ways:
        rows = [[capitalised(each.name), f"{each.distance:,.1f}", percent(each.share_saved)] for each in basis.ways]
        rows.append(["pickroute", f"{saving.distance:,.1f}", ""])
        yield from ["", *aligned(["Way of picking", _distance_header(saving.unit), "Our saving"], rows, 1, widest=80)]


def _short_lines(plan: PickPlan, terms: Terms) -> Iterator[str]:
    if plan._is_of_a_table and (short := plan._short_lines):
        yield f"{counted(len(short), 'short line')}:"
        yield from (f"  {each.place}, order {quoted(each.owner)}, is {each.reason}" for each in short[:_MOST_NAMED])
        if len(short) > _MOST_NAMED:
            yield f"  ... {_more(len(short) - _MOST_NAMED, 'out', terms)}"


def fault_lines(results: Sequence[Result], is_of_a_table: bool = False) -> Iterator[str]:
    """List rejected lines, short lines and failed requests by cause, so that many of one kind hide no other."""
    rejected, short, failed = [], [], []
    for result in results:
        for line in result.rejected:
            place = "" if is_of_a_table else f"{result.id}, {line.pick_list or line.order}, {line.id}: "
            rejected.append((cause_of(line.message), place + line.message))
        for each in () if is_of_a_table else result.short:
            short.append(("", f"{result.id}, {each.pick_list or each.order}, {each.id}: {each.quantity:.15g} missing"))
        if error := result.error:
            # A request with no id of its own is named by its place in the file, as its message is.
            failed.append((cause_of(error.message), f"{result.id}: {error.message.removeprefix(result.id + ': ')}"))
    for faults, title in ((rejected, "rejected line"), (short, "short line"), (failed, "failed request")):
        if faults:
            yield f"{counted(len(faults), title)}:"
            yield from (f"  {text}" for text in details_by_cause(faults))
