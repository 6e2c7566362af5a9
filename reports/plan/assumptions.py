"""What the saving rests on, in the words of someone who did not run the command."""

from collections.abc import Iterator, Sequence

from ...files.notes import counted
from ...jobs.routing.job import Job
from ...jobs.routing.outcomes import left_out, short_lines
from ...jobs.saving.baselines import Share
from ...schemas import Cart, Pace, Result
from .figure import NO_YEAR, Figure


def assumptions(job: Job, results: Sequence[Result], figure: Figure) -> list[tuple[str, str]]:
    """Return each assumption's subject and its text."""
    by_subject = {
        "Today": _today(job, figure),
        "Floor": _floor(job),
        "Moves": _moves(figure),
        "Carts": _carts(job, results, figure),
        "Orders": _orders(job, results, figure),
        "Pace": _pace(job, results, figure),
        "Year": _year(figure),
        "Search": _search(job, results),
    }
    return [(subject, text) for subject, sentences in by_subject.items() if (text := " ".join(sentences))]


def _today(job: Job, figure: Figure) -> Iterator[str]:
    comparison, today = figure.comparison, figure.today
    yield f"{today.label}. These walks are calculated, not measured."
    if job.lines and not job.lines.own_trips:
        yield "The file does not say which orders were picked together."
    if comparison.has_stock:
        yield "Each line is taken from the bins nearest the depot."
    if job.today_layout:
        yield "If pickers already take shorter walks than these, the saving is smaller."
    elif (best := comparison.regrouped) and best.distance < today.distance:
        rest = figure.amount(Share.between("", best, comparison.ours))
        yield f"If pickers already take the shortest walk on each trip, the saving is {rest}."
    elif not (best or comparison.has_stock or comparison.has_moves or comparison.is_regrouped):
        yield "If pickers already take the shortest walk on each trip, nothing is saved."


def _floor(job: Job) -> Iterator[str]:
    if job.today_layout:
        yield "Today's walks are on today's floor, and ours on the new one. The cost of the change is not counted."


def _moves(figure: Figure) -> Iterator[str]:
    if figure.comparison.has_moves:
        yield "Today's walks are before the moves, and ours after them. The work of moving is not counted."


def _carts(job: Job, results: Sequence[Result], figure: Figure) -> Iterator[str]:
    carts = {_limits(request.cart) for request, _ in job.answered(results) if request.cart}
    if carts:
        yield f"Up to {carts.pop()} on a cart." if len(carts) == 1 else "Each request has its own limits."
    if theirs := figure.comparison.most_orders_today:
        yield f"Today's trips have up to {counted(theirs, 'order')}."
    elif any(result.batching for result in results):
        yield "Today's carts are taken to be as large."


def _limits(cart: Cart) -> str:
    counts = [counted(most, noun) for most, noun in ((cart.orders, "order"), (cart.lines, "line")) if most]
    loads = [f"a {name} of {most:,g}" for most, name in ((cart.weight, "weight"), (cart.volume, "volume")) if most]
    return " and ".join(counts + loads)


def _orders(job: Job, results: Sequence[Result], figure: Figure) -> Iterator[str]:
    picks = sum(len(route.sequence) for result in results for route in result.routes)
    waves = len(figure.comparison.ours.by_wave)
    yield counted(picks, "pick") + (f" in {waves:,} waves." if waves > 1 else ".")
    if any(result.batching for result in results):
        yield f"Any orders {'of one wave ' * (waves > 1)}may share a cart, which overstates the saving if they come in"
        yield "while picking goes on."
    if unrouted := sum(each.is_fault for each in left_out(job, results)):
        yield f"Both sides leave out {counted(unrouted, 'line')} that could not be routed."
    if short := len(short_lines(job, results)):
        yield f"The stock is short for {counted(short, 'line')}."


def _pace(job: Job, results: Sequence[Result], figure: Figure) -> Iterator[str]:
    if figure.hours is None:
        yield "None was given. The figure is walking alone; picking and searching take as long as before."
        return
    paces = {_in_words(pace, figure) for request, _ in job.answered(results) if (pace := job.pace_of(request))}
    yield f"{paces.pop()}, on both sides." if len(paces) == 1 else "Each request has its own, on both sides."
    yield "Waiting and congestion are not counted. Hours become money only if they are put to other use."


def _in_words(pace: Pace, figure: Figure) -> str:
    speed = f"{pace.speed:g} {figure.comparison.unit}".rstrip()
    return f"{speed} a second, {pace.seconds_per_line:g} s for each pick and {pace.seconds_per_route:g} s for each trip"


def _year(figure: Figure) -> Iterator[str]:
    if figure.money:
        yield figure.period.derivation if figure.period else NO_YEAR


def _search(job: Job, results: Sequence[Result]) -> Iterator[str]:
    if all(request.work_limit and not request.time_limit for request, _ in job.answered(results)):
        yield "The same files and settings give the same figure."
    else:
        yield "It was limited by time, so another run may give a slightly different figure."
