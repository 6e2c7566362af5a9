"""What the saving rests on, in the words of someone who did not run the job."""

from collections.abc import Iterator

from ...files.notes import Terms, counted
from ...jobs.comparing.saving import Saving
from ...schemas import Cart, Pace
from ..text import capitalised
from .saving import amount, how_a_year_is_found

_TWO_FLOORS = "Today's walks are on today's floor, and ours on the new one. The cost of the change is not counted."
_MOVES = "Today's walks are before the moves, and ours after them. The work of moving is not counted."
_BY_WORK = "The same files and settings give the same figure."
_BY_TIME = "It was limited by time, so another run may give a slightly different figure."


def assumptions(saving: Saving, terms: Terms) -> dict[str, str]:
    """Return each assumption's text by its subject."""
    basis = saving._basis
    by_subject = {
        "Today": " ".join(_today(saving)),
        "Floor": _TWO_FLOORS if basis.is_on_two_floors else "",
        "Moves": _MOVES if saving.plan._moves else "",
        "Carts": " ".join(_carts(saving)),
        "Orders": " ".join(_orders(saving)),
        "Pace": " ".join(_pace(saving)),
        "Year": "" if saving.money_saved is None else how_a_year_is_found(basis.period, terms),
        "Search": _BY_WORK if basis.is_repeatable else _BY_TIME,
    }
    return {subject: text for subject, text in by_subject.items() if text}


def _today(saving: Saving) -> Iterator[str]:
    basis = saving._basis
    yield f"{capitalised(basis.ways[0].name)}. These walks are calculated, not measured."
    if saving.plan._is_of_a_table and basis.most_orders_today is None:
        yield "The file does not say which orders were picked together."
    if basis.has_stock:
        yield "Each line is taken from the bins nearest the depot."
    if basis.is_on_two_floors:
        yield "If pickers already take shorter walks than these, the saving is smaller."
    elif basis.beyond_routing:
        yield f"If pickers already take the shortest walk on each trip, the saving is {amount(basis.beyond_routing)}."
    elif not (basis.has_stock or saving.plan._moves or basis.is_regrouped):
        yield "If pickers already take the shortest walk on each trip, nothing is saved."


def _carts(saving: Saving) -> Iterator[str]:
    if carts := set(map(_limits, saving._basis.carts)):
        yield f"Up to {carts.pop()} on a cart." if len(carts) == 1 else "Each request has its own limits."
    if theirs := saving._basis.most_orders_today:
        yield f"Today's trips have up to {counted(theirs, 'order')}."
    elif saving._basis.carts:
        yield "Today's carts are taken to be as large."


def _limits(cart: Cart) -> str:
    counts = [counted(most, noun) for most, noun in ((cart.orders, "order"), (cart.lines, "line")) if most]
    loads = [f"a {name} of {most:,g}" for most, name in ((cart.weight, "weight"), (cart.volume, "volume")) if most]
    return " and ".join(counts + loads)


def _orders(saving: Saving) -> Iterator[str]:
    plan, waves = saving.plan, len(saving._basis.by_wave)
    yield counted(plan._pick_count, "pick") + (f" in {waves:,} waves." if waves > 1 else ".")
    if saving._basis.carts:
        yield f"Any orders {'of one wave ' * (waves > 1)}may share a cart, which overstates the saving if they come in"
        yield "while picking goes on."
    if unrouted := sum(each.is_fault for each in plan._left_out):
        yield f"Both sides leave out {counted(unrouted, 'line')} that could not be routed."
    if plan.short:
        yield f"The stock is short for {counted(len(plan.short), 'line')}."


def _pace(saving: Saving) -> Iterator[str]:
    if saving.hours is None:
        yield "None was given. The figure is walking alone; picking and searching take as long as before."
        return
    paces = {_in_words(pace, saving.unit) for pace in saving._basis.paces}
    yield f"{paces.pop()}, on both sides." if len(paces) == 1 else "Each request has its own, on both sides."
    yield "Waiting and congestion are not counted. Hours become money only if they are put to other use."


def _in_words(pace: Pace, unit: str | None) -> str:
    speed = f"{pace.speed:g} {unit or ''}".rstrip()
    return f"{speed} a second, {pace.seconds_per_line:g} s for each pick and {pace.seconds_per_route:g} s for each trip"
