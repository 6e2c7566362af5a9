"""A replay's outcome in the words and rows that the terminal and the report share."""

import math
from collections.abc import Iterator, Sequence

from ...files.notes import Terms, counted
from ...jobs.replaying.figures import LABELS
from ...jobs.replaying.outcome import Replay, ReplayedDay, ThreeWays
from ..text import aligned

_NOT_KNOWN = "not known"


def summary_lines(replay: Replay, terms: Terms) -> list[str]:
    """The figures, what they come to, and what was assumed. Warnings are among the outcome's notes."""
    header, *rows = table(replay)
    assumed = [f"- {each.worded(terms)}" for each in replay.assumptions]
    figures = aligned(header, rows, text_columns=1)
    return [f"{counts(replay)}.", *figures, "", headline(replay), *remarks(replay), "", "Assumed:", *assumed]


def counts(replay: Replay) -> str:
    least, most = min(day.pickers for day in replay.days), max(day.pickers for day in replay.days)
    crew = f"{least:,} to " * (least < most) + counted(most, "picker")
    return f"{counted(replay.orders, 'order')} in {counted(len(replay.days), 'day')}, with {crew}"


def headline(replay: Replay) -> str:
    site, ours = replay.site.late_orders, replay.as_they_come.late_orders
    rival = "the best simple way" if replay.assumed_site_way else "the site's way"
    saving = f"As orders come, picking takes {_change(replay.share_saved)} {rival}"
    if ours is None:
        return f"{saving}. No cut-off was read, so what is late is not known."
    if site is None:
        return f"{saving}, with {counted(ours, 'late order') if ours else 'no late order'}."
    late = f"{counted(ours, 'late order')} against {site:,}" if ours or site else "no late order in either"
    return f"{saving}, with {late}."


def remarks(replay: Replay) -> Iterator[str]:
    if replay.assumed_site_way:
        tried = len(replay.days[0]._played.site_ways)
        yield (
            f"The file does not show how the site releases work, so its way is the best of {tried} simple ones: "
            f"{replay.assumed_site_way}. The site's own late orders and crew are not known."
        )
    else:
        yield f"In the same waves, our carts take {_change(replay.share_saved_in_waves)} the site's."
    if quicker := replay._quicker_way:
        yield (
            f"Another simple way misses more deadlines, but takes only {quicker.hours:,.2f} hours: "
            f"{quicker.description}. Ours as orders come takes {_change(quicker.share_saved)} that."
        )
    yield (
        f"If the site's pickers already walk the shortest routes, its way takes {replay._best_routed.hours:,.2f} "
        f"hours, and ours as orders come takes {_change(replay._best_routed.share_saved)} that."
    )
    if margin := replay.margin_needed:
        worst = next(day._played.day.name for day in replay.days if day.margin_needed == margin)
        yield f"A margin of {margin:g} would have covered every day's orders over the forecast. {worst} needed most."


def table(replay: Replay, day: ReplayedDay | None = None) -> list[list[str]]:
    """The header, and a row for each figure: of one day, or else of all."""
    compared: ThreeWays = day or replay
    ways = compared.site, compared.in_waves, compared.as_they_come
    rows = [
        ["", *LABELS.values()],
        ["Picking hours", *(f"{x.hours:,.2f}" for x in ways)],
        [f"Walking ({replay.unit})" if replay.unit else "Walking", *(f"{x.distance:,.0f}" for x in ways)],
        ["Carts", *(f"{x.carts:,}" for x in ways)],
        ["Late orders", *(_whole(x.late_orders) for x in ways)],
        ["Minutes to cart, mean", *(f"{x.mean_minutes_to_cart:,.0f}" for x in ways)],
        ["Minutes to cart, most", *(f"{x.most_minutes_to_cart:,.0f}" for x in ways)],
    ]
    if any(x.overtime_minutes for x in compared._as_played.values()):
        rows.append(["Minutes past the shift", *(_whole(x.overtime_minutes) for x in ways)])
    days = [day] if day else replay.days
    if any(each._played.fewest_pickers for each in days):
        site, *ours = (_fewest(way, x.fewest_pickers, days) for way, x in compared._as_played.items())
        rows.append(["Fewest pickers", _NOT_KNOWN if replay.assumed_site_way else site, *ours])
    return rows


def _fewest(way: str, pickers: int | None, days: Sequence[ReplayedDay]) -> str:
    in_vain = [x._played.most_pickers_tried for x in days if x._played.fewest_pickers.get(way, 0) is None]
    return str(pickers or f"over {max(in_vain)}")


def _whole(figure: float | None) -> str:
    return _NOT_KNOWN if figure is None else f"{math.ceil(figure):,}"


def _change(share: float) -> str:
    return "as long as" if abs(share) < 5e-4 else f"{abs(share):.1%} {'less' if share > 0 else 'more'} time than"
