"""The moves as a list that a worker can follow from top to bottom."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...files.sheets.sheet import Number
from ...schemas import Move
from .outcome import BinMove, StoredItem

_MOST_ITEMS = 10


def with_instructions(moves: Sequence[Move], contents: dict[str, list[StoredItem]]) -> list[BinMove]:
    """Give each move its items, and tell the worker how to begin and end each step."""
    listed = []
    for step, group in groupby(moves, lambda move: move.step):
        own = list(group)
        first, how = own[0], [""] * len(own)
        if any(move.source == first.target for move in own):
            how[0] = f"Set these aside until {first.target} is empty."
            how[-1] = f"Then put the goods from {first.source} into {first.target}."
        else:
            how[0] = f"{first.target} is empty."
        for move, text in zip(own, how, strict=True):
            listed.append(BinMove(step, move.source, move.target, contents.get(move.source, []), text))
    return listed


def skus_of(move: BinMove) -> str:
    more = f" and {len(move.items) - _MOST_ITEMS:,} more" * (len(move.items) > _MOST_ITEMS)
    return ", ".join(item.sku for item in move.items[:_MOST_ITEMS] if item.sku) + more or "all in the bin"


def descriptions_of(move: BinMove) -> str:
    return "; ".join(item.description for item in move.items[:_MOST_ITEMS] if item.description)


def worklist_rows(moves: Sequence[BinMove]) -> Iterator[Sequence[str]]:
    yield "step", "move", "item", "description", "from bin", "to bin", "how"
    for number, move in enumerate(moves, 1):
        goods = skus_of(move), descriptions_of(move)
        yield Number(move.step), Number(number), *goods, move.source, move.target, move.how
