"""A replay's outcome as one object for JSON. Its fields are released, and may only grow."""

from dataclasses import asdict
from typing import Any

from ...files.notes import Terms
from ...jobs.replaying.outcome import Replay, ThreeWays


def as_data(replay: Replay, terms: Terms) -> dict[str, Any]:
    return {
        **_ways(replay),
        "unit": replay.unit,
        "site_way": {"assumed": bool(replay.assumed_site_way), "description": replay._best_routed.description},
        "site_best_routed_hours": round(replay._best_routed.hours, 4),
        "days": [{"day": day._played.day.name, **_ways(day), "pickers": day.pickers} for day in replay.days],
        "assumptions": [each.worded(terms) for each in replay.assumptions],
        "warnings": ["\n  ".join([x.worded(terms), *x.details]) for x in replay.notes if x.is_warning],
        "rejected": [{"row": int(x.id), "order": x.pick_list, "message": x.message} for x in replay.rejected],
    }


def _ways(compared: ThreeWays) -> dict[str, Any]:
    # `late_orders` was released as a number. Where it is not known, `orders_with_a_cut_off` is 0.
    ways = {way: asdict(x) | {"late_orders": x.late_orders or 0} for way, x in compared._as_played.items()}
    return {
        "orders": compared.orders,
        "orders_with_a_cut_off": compared.orders_with_a_cut_off,
        "ways": ways,
        "margin_needed": compared.margin_needed,
    }
