"""What a column may stand for, as data. `matching.match_columns` finds a table's columns from these.

CREW = TableKind("crew", (
    Role("name", "The picker", headers=("picker name", "employee"), required=True),
    Role("until", "The end of the shift", headers=("until shiftend",), holds=Holds.TIME),
))
matching = match_columns(sheet, CREW, settings.chosen("crew"))
tell(matching)
"""

import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

from ..column_choices import LINES
from ..sheets.sheet import Score, Sheet
from .names import Rank, header_score, mentions, plain, rank_among, roles_of

Columns = dict[str, int]  # A column's index, by role.
Check = Callable[[Sheet, int, Columns], bool]  # Judges one column, given those that have roles.


class Holds(Enum):
    """What a column's cells must be, for a guess to stand."""

    TEXT = "text"
    NUMBER = "numbers"
    PLACE = "locations"
    TIME = "dates or times"
    GROUP = "names"  # Of groups of rows, as orders are. Two columns agree if they group the rows alike.


@dataclass(frozen=True)
class Role:
    """What a column may mean to pickroute, and how to recognise such a column."""

    name: str
    meaning: str
    # In tiers, the likeliest first. A tier is headers parted by spaces, each in lower case and without accents or
    # spaces: ("available freeqty", "onhand"). One may follow a path or other words, and have "No." or "Code" with it.
    # With "=" in front it counts only as the whole header or the end of its path. Within a tier, columns are rivals.
    headers: Sequence[str] = ()
    ruled_out: Sequence[str] = ()  # A header with a word that begins so never has this role.
    holds: Holds = Holds.TEXT
    required: bool = False
    vocabulary: Sequence[str] = ()  # Entries of vocabulary.py, whose headers count after the role's own.
    guessed: bool = True  # Otherwise only the user gives the role, and a likely column is named as unread.
    asks: bool = True  # Where rivals differ. Otherwise the first is taken, as for a role that changes no answer.
    several: bool = False  # Every column that fits is read.
    shares: bool = False  # Its column may have another role too, as a pick list may be the wave.
    hints: Sequence[str] = ()  # Beginnings of words that suggest the role for an unread column, but are no guess.
    or_else: Sequence[str] = ()  # Roles that together stand in for this one, and are read only then.
    accepts: Check | None = None  # A further check, before a column is guessed.
    best_of: Callable[[Sheet, list[int]], int] | None = None  # Chooses among all that fit, where headers cannot.
    # Whether this job's answer depends on the role. If so, a likely column that is left unread gives a warning.
    matters: bool | Check = True

    def rank(self, header: str) -> tuple[int, Rank] | None:
        """How well a header names this role: the lower, the surer. None where it does not."""
        if self.ruled_out and mentions(header, self.ruled_out):
            return None
        ranks = [rank_among(header, tuple(self.headers)), *map(roles_of(header).get, self.vocabulary)]
        return next(((source, rank) for source, rank in enumerate(ranks) if rank), None)


@dataclass(frozen=True)
class RoleByParts(Role):
    """A role that is recognised by a part of its header.

    Where the headers are too many to list, each tier is an expression that a part of the header fits.
    """

    unless: str = "(?!)"

    def rank(self, header: str) -> tuple[int, Rank] | None:
        name = plain(header[:100])
        if mentions(header[:100], self.ruled_out) or re.search(self.unless, name):
            return None
        for tier, parts in enumerate(self.headers):
            if re.search(parts, name):
                return 0, (0, tier)
        return next(((1, rank) for rank in map(roles_of(header).get, self.vocabulary) if rank), None)


@dataclass(frozen=True)
class TableKind:
    """A kind of table, such as stock or crew, with the roles that its columns may have."""

    name: str  # The prefix of its roles, as in "stock.quantity".
    roles: Sequence[Role]  # A column that fits several goes to the first.

    def role(self, name: str) -> Role:
        return next(role for role in self.roles if role.name == name)

    def changed(self, *names: str, **changes: Any) -> "TableKind":
        """Return a copy in which the named roles have these changes."""
        return replace(self, roles=[replace(role, **changes) if role.name in names else role for role in self.roles])

    def key(self, role: str) -> str:
        """Return the role as the user spells it, with its table's prefix."""
        return role if self.name == LINES else f"{self.name}.{role}"

    def header_score(self, chosen: Sequence[str] = ()) -> Score:
        """Make the score that finds the header among a file's first rows. `chosen` are headers the user named."""

        @functools.cache  # The first rows are scored once for each delimiter.
        def is_known(cell: str) -> bool:
            return any(map(str.isalpha, cell)) and any(role.rank(cell) for role in self.roles if role.guessed)

        return header_score(chosen, is_known)


# For any table whose rows lie somewhere on the layout.
PLACE_ROLES = (
    Role(
        "location", "The bin's code", vocabulary=["location"], holds=Holds.PLACE, required=True, or_else=("aisle", "y")
    ),
    Role("aisle", "The aisle, where there are no codes", vocabulary=["aisle"], asks=False, matters=False),
    Role("y", "The distance along that aisle", vocabulary=["y"], asks=False, matters=False),
)
