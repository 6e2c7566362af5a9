"""A table's lines as requests of a handy size."""

from collections.abc import Iterator

from ...schemas import PickList, Request
from ...schemas.limits import MAX_PICKS_PER_LIST
from ..request_files import GIVEN_LAYOUT
from .lines import Lines

_PICKS_IN_A_REQUEST = 20_000


def requests_of(lines: Lines, name: str) -> list[Request]:
    """One pick list for each order. No order is split, and the ids are `name`, or `name` and a number."""
    waves = list(_waves(lines))
    ids = [name] if len(waves) == 1 else [f"{name}-{number}" for number in range(1, len(waves) + 1)]
    return [Request(each, GIVEN_LAYOUT, wave) for each, wave in zip(ids, waves, strict=True)]


def _waves(lines: Lines) -> Iterator[list[PickList]]:
    wave: list[PickList] = []
    size = 0
    for order, picks in lines.orders.items():
        if len(picks) > MAX_PICKS_PER_LIST:
            for pick in picks:
                lines.reject(pick.id, order, f"its route has {len(picks):,} lines; the limit is {MAX_PICKS_PER_LIST:,}")
            continue
        if wave and size + len(picks) > _PICKS_IN_A_REQUEST:
            yield wave
            wave, size = [], 0
        wave.append(PickList(order, picks))
        size += len(picks)
    yield wave
