"""Warnings of places on a floor that no route can visit."""

from ...schemas.errors import quoted
from ...solver import Floor
from ...solver.facade import cut_off
from ..notes import Notes, counted

_MOST_NAMED = 12
_FAULTS = {"unreachable_aisles": "cannot be reached from the depot", "trapping_aisles": "cannot be left again"}


def warn_of_cut_off(floor: Floor, notes: Notes) -> None:
    for aisles, (code, fault) in zip(cut_off(floor), _FAULTS.items(), strict=True):
        if aisles:
            named = ", ".join(map(quoted, aisles[:_MOST_NAMED])) + (" and more" if len(aisles) > _MOST_NAMED else "")
            notes.warn(code, f"Places in {counted(len(aisles), 'aisle')} {fault}: {named}.", aisles=list(aisles))
