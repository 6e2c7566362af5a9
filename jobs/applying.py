"""What the settings make of a job's floor and of its requests."""

from typing import Any

from msgspec.structs import asdict, replace

from ..files.floors.ends import with_ends
from ..files.floors.reading import read_layout
from ..files.notes import InputError, Notes
from ..files.settings import Settings
from ..files.source import Source
from ..schemas import Closure, Layout, Pace, Picker, Request


def site_layout(settings: Settings, notes: Notes) -> Layout | None:
    """Return the settings' layout, with their start and end."""
    layout = read_layout(settings.layout, notes) if isinstance(settings.layout, Source) else settings.layout
    has_ends = settings.start is not None or settings.end is not None
    return with_ends(layout, settings.start, settings.end) if layout and has_ends else layout


def request_fields(settings: Settings) -> dict[str, Any]:
    """The fields of a request that the settings give. Requests' ids depend on their order."""
    given = {name: getattr(settings, name) for name in ("algorithm", "time_limit", "work_limit", "seed", "cart")}
    given["include_path"] = settings.include_path or None
    given["short_picks"] = settings.short_picks or None
    given["closed"] = [Closure(aisle) for aisle in settings.closed] or None
    return {field: value for field, value in given.items() if value is not None}


def pace_fields(settings: Settings) -> dict[str, float]:
    return {name: value for name in Pace.__struct_fields__ if (value := getattr(settings, name)) is not None}


def with_settings(request: Request, settings: Settings, site_pace: Pace | None) -> Request:
    """Return the request with the settings applied.

    They add to a request's closures and cart limits, so that none is lifted unasked.
    """
    changes = request_fields(settings)
    if settings.closed:
        changes["closed"] = [*request.closed, *changes["closed"]]
    if request.cart:
        limits = {name: most for name, most in asdict(settings.cart).items() if most} if settings.cart else {}
        limits["split_orders"] = settings.split_orders or request.cart.split_orders
        limits["first_number"] = settings.first_cart or request.cart.first_number
        changes["cart"] = replace(request.cart, **limits)
    pace, given = request.pace or site_pace, pace_fields(settings)
    if pace is None and settings.speed is None and (given or settings.has_pickers):
        needing = "a pace" if given else "{crew}" if settings.crew else "{pickers}"
        raise InputError("", needing + " needs {speed}, or a `pace` in the layout")
    if given:
        changes["pace"] = replace(pace or Pace(1), **given)
    if settings.pickers:
        begins = min((each.available_at for each in request.pickers or ()), default=0)
        changes["pickers"] = [Picker(f"picker-{number}", begins) for number in range(1, settings.pickers + 1)]
    return replace(request, **changes)
