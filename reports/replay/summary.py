"""A replay's outcome as data, and in the words and rows that the terminal and the report share."""

import math
from collections.abc import Sequence
from typing import Any

from ...files.notes import counted
from ...files.sheets.sheet import Number
from ...jobs.replaying.figures import (
    AS_THEY_COME,
    IN_WAVES,
    LABELS,
    SITE,
    Figures,
    Played,
    figures_by_site_way,
    figures_of,
)
from ...jobs.replaying.reading import History
from ...jobs.replaying.site_ways import AS_GIVEN
from ...jobs.replaying.staffing import most_tried
from ...jobs.walks import saved


def as_data(history: History, days: Sequence[Played]) -> dict[str, Any]:
    def ways(some: Sequence[Played]) -> dict[str, Any]:
        orders = sum(len(played.day.orders) for played in some)
        figures = {way: figures_of(some, way)._asdict() for way in LABELS}
        return {"orders": orders, "ways": figures, "margin_needed": _margin_needed(some)}

    return {
        **ways(days),
        "unit": history.planner.layout.unit,
        "site_way": {"assumed": history.is_site_way_assumed, "description": days[0].site_way},
        "site_best_routed_hours": round(_best_routed_hours(days), 4),
        "days": [{"day": played.day.name, **ways([played])} for played in days],
        "assumptions": assumptions(history, days),
        "warnings": warnings(history, days),
        "rejected": [{"row": int(x.id), "order": x.pick_list, "message": x.message} for x in history.rejected],
    }


def rows_by_day(days: Sequence[Played]) -> list[list[str]]:
    """The header, and a row of figures for each day and way."""
    rows = [["day", "way", *(name.replace("_", " ") for name in Figures._fields), "assumed"]]
    for played in days:
        for way, label in LABELS.items():
            figures = ("" if each is None else Number(round(each, 3)) for each in figures_of([played], way))
            rows.append([played.day.name, label, *figures, played.site_way if is_assumed(days, way) else ""])
    return rows


def counts(days: Sequence[Played]) -> str:
    orders = counted(sum(len(played.day.orders) for played in days), "order")
    return f"{orders} in {counted(len(days), 'day')}, with {counted(len(days[0].day.pickers), 'picker')}"


def is_assumed(days: Sequence[Played], way: str) -> bool:
    """Whether a way is our own guess at the site's, so that its late orders and its crew tell nothing of the site."""
    return way == SITE and days[0].site_way != AS_GIVEN


def headline(days: Sequence[Played]) -> str:
    site, ours = figures_of(days, SITE), figures_of(days, AS_THEY_COME)
    if is_assumed(days, SITE):
        late = counted(ours.late_orders, "late order") if ours.late_orders else "no late order"
        return f"As orders come, picking takes {_change(ours.hours, site.hours)} the best simple way, with {late}."
    late = f"{counted(ours.late_orders, 'late order')} against {site.late_orders:,}"
    late = late if ours.late_orders or site.late_orders else "no late order in either"
    return f"As orders come, picking takes {_change(ours.hours, site.hours)} the site's way, with {late}."


def remarks(days: Sequence[Played]) -> list[str]:
    site, in_waves, ours = (figures_of(days, way).hours for way in (SITE, IN_WAVES, AS_THEY_COME))
    best = _best_routed_hours(days)
    same_waves = [f"In the same waves, our carts take {_change(in_waves, site)} the site's."]
    return [
        *(_about_the_simple_ways(days, ours) if is_assumed(days, SITE) else same_waves),
        f"If the site's pickers already walk the shortest routes, its way takes {best:,.2f} hours, "
        f"and ours as orders come takes {_change(ours, best)} that.",
        *_about_the_margin(days),
    ]


def _about_the_simple_ways(days: Sequence[Played], our_hours: float) -> list[str]:
    figures, chosen = figures_by_site_way(days), days[0].site_way
    said = [
        f"The file does not show how the site releases work, so its way is the best of {len(figures)} simple ones: "
        f"{chosen}. The site's own late orders and crew are not known."
    ]
    quickest = min(figures, key=lambda way: figures[way][1])
    if (hours := figures[quickest][1]) < 0.99 * figures[chosen][1]:
        said.append(
            f"Another simple way misses more deadlines, but takes only {hours:,.2f} hours: {quickest}. "
            f"Ours as orders come takes {_change(our_hours, hours)} that."
        )
    return said


def _about_the_margin(days: Sequence[Played]) -> list[str]:
    if (margin := _margin_needed(days)) is None:
        return []
    worst = next(played.day.name for played in days if _margin_needed([played]) == margin)
    return [f"A margin of {margin:g} would have covered every day's orders over the forecast. {worst} needed most."]


def _margin_needed(days: Sequence[Played]) -> float | None:
    """Return the least margin that covers all the days, rounded up to a tenth."""
    return max((math.ceil(10 * x.margin_needed - 1e-9) / 10 for x in days if x.margin_needed), default=None)


def table(days: Sequence[Played], unit: str | None) -> list[list[str]]:
    """The header, and a row for each figure."""
    ways = [figures_of(days, way) for way in LABELS]
    rows = [
        ["", *LABELS.values()],
        ["Picking hours", *(f"{x.hours:,.2f}" for x in ways)],
        [f"Walking ({unit})" if unit else "Walking", *(f"{x.distance:,.0f}" for x in ways)],
        ["Carts", *(f"{x.carts:,}" for x in ways)],
        ["Late orders", *(f"{x.late_orders:,}" for x in ways)],
        ["Minutes to cart, mean", *(f"{x.mean_minutes_to_cart:,.0f}" for x in ways)],
        ["Minutes to cart, most", *(f"{x.most_minutes_to_cart:,.0f}" for x in ways)],
    ]
    if any(x.overtime_minutes for x in ways):
        rows.append(["Minutes past the shift", *(f"{math.ceil(x.overtime_minutes):,}" for x in ways)])
    if any(played.fewest_pickers for played in days):
        rows.append(["Fewest pickers", *(str(x.fewest_pickers or f"over {most_tried(days[0].day)}") for x in ways)])
    for row in rows if is_assumed(days, SITE) else ():
        if row[0] in ("Late orders", "Minutes past the shift", "Fewest pickers"):
            row[1] = "not known"
    return rows


def assumptions(history: History, days: Sequence[Played]) -> list[str]:
    fewest = "The fewest pickers miss no cut-off or shift end on any day. They are found by playing other crew sizes."
    return history.assumptions + [fewest] * any(played.fewest_pickers for played in days)


def warnings(history: History, days: Sequence[Played]) -> list[str]:
    said = list(history.warnings)
    if any(played.day.own_carts for played in days):
        site, *ours = (max(len(x.load.orders) for played in days for x in played.trips[way]) for way in LABELS)
        cart = history.planner.template.cart
        if max(ours) > site:
            said.append(f"Our carts take up to {max(ours):,} orders and the file's {site:,}: that inflates the saving.")
        elif cart and cart.orders and site > cart.orders:
            cure = "Raise --cart-orders; or, if a cart's name stands for several trips, give --column list=none"
            said.append(f"The file's carts take up to {site:,} orders and ours {cart.orders:,}. {cure}.")
    if history.rejected:
        said.append(f"All three ways leave out {counted(len(history.rejected), 'row')} that cannot be replayed.")
    return said


def _best_routed_hours(days: Sequence[Played]) -> float:
    return math.fsum(played.site_ways[played.site_way].best_routed_seconds for played in days) / 3600


def _change(hours: float, before: float) -> str:
    share = saved(hours, before)
    return "as long as" if abs(share) < 5e-4 else f"{abs(share):.1%} {'less' if share > 0 else 'more'} time than"
