"""The moves as a list that a worker can follow from top to bottom."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ...files.sheets.sheet import Number
from ...jobs.slotting.items import Item
from ...schemas import Move

HEADER = ("step", "move", "item", "description", "from bin", "to bin", "how")
_MOST_ITEMS = 10


class Task(NamedTuple):
    """One move, with its items and the instruction for the worker."""

    step: int
    move: int
    items: list[Item]  # Empty where the export does not say what the bin holds.
    source: str
    target: str
    how: str

    @property
    def skus(self) -> str:
        more = f" and {len(self.items) - _MOST_ITEMS:,} more" * (len(self.items) > _MOST_ITEMS)
        return ", ".join(item.sku for item in self.items[:_MOST_ITEMS] if item.sku) + more or "all in the bin"

    @property
    def descriptions(self) -> str:
        return "; ".join(item.description for item in self.items[:_MOST_ITEMS] if item.description)


def tasks_of(moves: Sequence[Move], contents: dict[str, list[Item]]) -> list[Task]:
    tasks: list[Task] = []
    for step, group in groupby(moves, lambda move: move.step):
        own = list(group)
        first, how = own[0], [""] * len(own)
        if any(move.source == first.target for move in own):
            how[0] = f"Set these aside until {first.target} is empty."
            how[-1] = f"Then put the goods from {first.source} into {first.target}."
        else:
            how[0] = f"{first.target} is empty."
        for move, text in zip(own, how, strict=True):
            tasks.append(Task(step, len(tasks) + 1, contents.get(move.source, []), move.source, move.target, text))
    return tasks


def rows_of(tasks: Sequence[Task]) -> list[Sequence[str]]:
    return [
        HEADER,
        *((Number(x.step), Number(x.move), x.skus, x.descriptions, x.source, x.target, x.how) for x in tasks),
    ]
