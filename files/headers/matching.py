"""Which column of a table has which role: as the user chose, or by its header and its cells."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

from ...schemas.errors import quoted
from ..column_choices import NO_COLUMN
from ..notes import InputError
from ..sheets.sheet import Sheet
from .names import is_a_destination, mentions, plain
from .roles import Columns, Holds, Role, TableKind

Chosen = Mapping[str, str]  # The header that the user named, by role.

_SAMPLE = 200
_MOST_TOLD = 12
_MOST_CHOICES = 4
# Loose on purpose: these tell a column's kind, and its reader then judges each cell.
_LOOKS_LIKE = {
    Holds.NUMBER: re.compile(
        r"[-+\u2212\u2010-\u2014(<]? ?[.,]?\d[\d.,'\u2019\s]*+(?:[eE][-+]?\d+)?"
        r"[-+\u2212\u2010-\u2014)>]?\s*+[^\W\d]{0,12}\.?"
    ).fullmatch,
    Holds.TIME: re.compile(r"\d[-/.:h年 ]+\w|\d ?[ap]\.? ?m|^\d{5}|[a-z]{3}\.? \d", re.I).search,
}


@dataclass
class Column:
    index: int
    header: str
    role: str
    chosen: bool  # As opposed to guessed.


@dataclass
class Unread:
    index: int
    header: str
    roles: list[str]  # Those that it might have.


@dataclass
class Matching:
    """Which of a table's columns are read, in which roles, and which are not."""

    sheet: Sheet
    kind: TableKind
    read: list[Column] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)  # Empty columns are not among these.

    @property
    def columns(self) -> Columns:
        """Each role's first column."""
        return {each.role: self.all_of(each.role)[0] for each in self.read}

    def all_of(self, role: str) -> list[int]:
        return [each.index for each in self.read if each.role == role]


def match_columns(
    sheet: Sheet,
    kind: TableKind,
    chosen: Chosen,
    is_placed: Callable[[str], bool] | None = None,
    settled: Mapping[str, Sequence[int]] | None = None,
) -> Matching:
    """Give the sheet's columns their roles. Raises InputError, with the remedy, where that is in doubt.

    `is_placed` says whether a cell is on the layout; without it, a location is known by its header alone.
    `settled` has the columns of any roles that the caller has decided already.
    """
    check_roles(kind, chosen)
    given = {role: list(indices) for role, indices in (settled or {}).items()}
    for name, header in chosen.items():
        if name not in given:
            given[name] = [] if header == NO_COLUMN else [named(sheet, kind.key(name), header)]
    guesser = _Guesser(sheet, kind, is_placed, given)
    matching = Matching(sheet, kind)
    for role in kind.roles:
        guesser.settle(role)
        found = guesser.found[role.name]
        matching.read += [Column(index, sheet.header[index], role.name, role.name in chosen) for index in found]
    turned_off = {name for name, header in chosen.items() if header == NO_COLUMN}
    for index in sorted(set(range(len(sheet.header))) - {each.index for each in matching.read}):
        if sheet.header[index] and any(sheet.column(index)):
            roles = [role.name for role in kind.roles if role.name not in turned_off and guesser.might_be(role, index)]
            matching.unread.append(Unread(index, sheet.header[index], roles))
    return matching


def check_roles(kind: TableKind, chosen: Chosen) -> None:
    known = [role.name for role in kind.roles]
    for name in chosen:
        if name not in known:
            listed = ", ".join(map(kind.key, known))
            raise InputError(f"there is no role {quoted(kind.key(name))}. The roles are {listed}.", setting="column")


def tell(matching: Matching) -> None:
    """Note which columns are read, and which are not. Warn of an unread one that may change the answer."""
    sheet, key = matching.sheet, matching.kind.key
    read = ", ".join(f"{each.role} = {quoted(each.header)}" for each in matching.read)
    columns = [(key(each.role), each.header) for each in matching.read]
    sheet.note("columns_read", f"{sheet.path.name}: {read}.", columns=columns)
    if unread := sorted(matching.unread, key=lambda each: not each.roles):
        first = unread[0]
        role, header = (first.roles[0], first.header) if first.roles else ("ROLE", "HEADER")
        text, remedy = f"Not read: {_listed(unread)}.", "To read one: {column:{key}={header}}."
        sheet.note(
            "columns_unread", text, remedy, headers=[each.header for each in unread], key=key(role), header=header
        )
    missed = [replace(each, roles=[x for x in each.roles if _is_missed(matching, x, each.index)]) for each in unread]
    if missed := [each for each in missed if each.roles]:
        text = f"Not read from {sheet.path.name}, and may change the answer: {_listed(missed)}."
        remedy = "Give {column:{key}={header}} to read it"
        remedy += "." if missed[0].roles[0] in matching.columns else ", or {column:{key}=none} to do without."
        role, names = key(missed[0].roles[0]), [each.header for each in missed]
        sheet.warn("unread_column", text, remedy, role=role, key=role, header=names[0], headers=names)


def _is_missed(matching: Matching, name: str, index: int) -> bool:
    """Whether the answer may change if this unread column had a role that it seems to have."""
    sheet, role, own = matching.sheet, matching.kind.role(name), matching.all_of(name)
    if not role.matters or (own and role.best_of) or any(each.chosen for each in matching.read if each.role == name):
        return False
    # Beside a column with a surer header, such as "Available" beside "On hand", there is no doubt.
    if own and not role.several and _standing(role, sheet.header[index]) != _standing(role, sheet.header[own[0]]):
        return False
    if any(_agree(sheet, role, [each, index]) for each in own):
        return False
    return all(check(sheet, index, matching.columns) for check in (role.accepts, role.matters) if callable(check))


def _listed(unread: Sequence[Unread]) -> str:
    names = [quoted(each.header) + (f" (perhaps {' or '.join(each.roles)})" if each.roles else "") for each in unread]
    more = f" and {len(names) - _MOST_TOLD:,} more" if len(names) > _MOST_TOLD else ""
    return ", ".join(names[:_MOST_TOLD]) + more


def named(sheet: Sheet, key: str, name: str) -> int:
    """The column that the user means. `key` is the role with its table's prefix."""
    exact = [i for i, header in enumerate(sheet.header) if header == name]
    matches = exact or [i for i, header in enumerate(sheet.header) if plain(header) == plain(name)]
    if len(matches) != 1:
        many = "several columns are" if matches else "no column is"
        text = f"{many} called {quoted(name)} in {sheet.path}. It has {headers(sheet)}."
        raise InputError(text, setting="column", role=key, file=sheet.path.name)
    return matches[0]


def headers(sheet: Sheet, indices: Sequence[int] | None = None, joint: str = ", ") -> str:
    shown = range(len(sheet.header)) if indices is None else indices
    return joint.join(quoted(sheet.header[i]) for i in shown if sheet.header[i])


def by_header(sheet: Sheet, role: Role) -> list[int]:
    """The columns that have a header for this role, and a value: the likeliest first."""
    ranks = {index: role.rank(header) for index, header in enumerate(sheet.header)}
    return [index for _, index in sorted((rank, i) for i, rank in ranks.items() if rank and any(sheet.column(i)))]


def by_vocabulary(sheet: Sheet, *entries: str) -> list[int]:
    """Like `by_header`, for entries of the vocabulary. The earlier entry is the likelier."""
    return by_header(sheet, Role("", "", vocabulary=entries))


def pairs_in(sheet: Sheet, first: int, second: int) -> set[tuple[str, str]]:
    """Return the different pairs of cells in two columns, where neither is blank."""
    return set(filter(all, zip(sheet.column(first), sheet.column(second), strict=True)))


def group_alike(sheet: Sheet, indices: Sequence[int]) -> bool:
    """Whether these columns all split the rows into the same groups."""
    if len(set(indices)) == 1:
        return True
    together = len(set(zip(*map(sheet.column, indices), strict=True)))
    return all(len(sheet.values(index)) == together for index in indices)


def _standing(role: Role, header: str) -> object:
    """Return how surely a header names the role. Equals are rivals; among groupings, no noun is surer."""
    rank = role.rank(header)
    return (rank[0], rank[1][0]) if rank and role.holds is Holds.GROUP else rank


def _agree(sheet: Sheet, role: Role, rivals: list[int]) -> bool:
    """Whether these columns would all give the same answer in this role."""
    if len(rivals) < 2:
        return True
    if role.holds is Holds.GROUP:
        return group_alike(sheet, rivals)
    return all(len(set(cells)) == 1 for cells in zip(*map(sheet.column, rivals), strict=True))


@dataclass
class _Guesser:
    sheet: Sheet
    kind: TableKind
    is_placed: Callable[[str], bool] | None
    found: dict[str, list[int]]

    def free(self) -> list[int]:
        taken = {index for role in self.kind.roles if not role.shares for index in self.found.get(role.name, ())}
        return [index for index in range(len(self.sheet.header)) if index not in taken]

    def settle(self, role: Role) -> None:
        """Find a role's columns, unless they are given. Raises InputError if a required role has none."""
        if role.name not in self.found:
            self.found[role.name] = self._guess(role) if role.guessed else []
        if self.found[role.name] or not (role.or_else and self._has_stand_ins(role)):
            for name in role.or_else:
                self.found.setdefault(name, [])
            if role.required and not self.found[role.name]:
                raise self._missing(role)

    def might_be(self, role: Role, index: int) -> bool:
        header = self.sheet.header[index]
        is_named = role.rank(header) or (mentions(header, role.hints) and not mentions(header, role.ruled_out))
        # Codes that the layout does not know may still be the only locations that the table has.
        is_only_place = role.holds is Holds.PLACE and not self.found[role.name]
        return bool(is_named) and (is_only_place or self._share(role, index) > 0)

    def _guess(self, role: Role) -> list[int]:
        free = set(self.free())
        columns = {name: indices[0] for name, indices in self.found.items() if indices}
        fitting = [index for index in by_header(self.sheet, role) if index in free or role.shares]
        if role.holds is Holds.PLACE and self.is_placed:
            return self._place(role, fitting)
        shares = {index: self._share(role, index) for index in fitting}
        # A column with many bad cells is still the one meant, if there is no better. Its rows are then rejected.
        fitting = [i for i in fitting if shares[i] >= 0.5] or [i for i in fitting if shares[i]]
        fitting = [index for index in fitting if not role.accepts or role.accepts(self.sheet, index, columns)]
        if role.best_of and fitting:
            return [role.best_of(self.sheet, fitting)]
        if role.several or not fitting:
            return fitting
        surest = _standing(role, self.sheet.header[fitting[0]])
        rivals = [index for index in fitting if _standing(role, self.sheet.header[index]) == surest]
        if role.asks and not _agree(self.sheet, role, rivals):
            verdict = "they group the rows differently" if role.holds is Holds.GROUP else "they differ"
            raise self._doubt(role, rivals, verdict)
        return fitting[:1]

    def _place(self, role: Role, fitting: list[int]) -> list[int]:
        """Choose the location column. The layout knows its codes, so here the cells count for more than the header."""
        fits = {index: self._share(role, index) for index in fitting}
        if role.or_else and not any(fits.values()) and self._has_stand_ins(role):
            return []
        if max(fits.values(), default=0) <= 0.5 and role.required:
            by_values = {index: share for index in self.free() if (share := self._share(role, index)) > 0.5}
            # Bins under "To" are where goods are put. They never overrule a usual header that has bins too.
            sources = {i: share for i, share in by_values.items() if not is_a_destination(self.sheet.header[i])}
            fits = sources or (fits if any(fits.values()) else by_values or fits)
        rivals = [index for index in fits if 2 * fits[index] >= max(fits.values()) and (fits[index] or role.required)]
        if not _agree(self.sheet, role, rivals):
            raise self._doubt(role, rivals, f"{'both fit' if any(fits.values()) else 'neither fits'} the layout")
        return rivals[:1]

    def _has_stand_ins(self, role: Role) -> bool:
        return all(self.found.get(name, by_header(self.sheet, self.kind.role(name))) for name in role.or_else)

    def _share(self, role: Role, index: int) -> float:
        """Return the share of a column's sampled cells that look like what the role holds."""
        fits = self.is_placed if role.holds is Holds.PLACE else _LOOKS_LIKE.get(role.holds)
        if fits is None:
            return 1.0
        sample = list(islice(filter(None, self.sheet.column(index)), _SAMPLE))
        return sum(bool(fits(cell)) for cell in sample) / max(len(sample), 1)

    def _doubt(self, role: Role, rivals: list[int], verdict: str) -> InputError:
        cause = f"{headers(self.sheet, rivals, ' or ')} could be the {role.name}, and {verdict}"
        choices = " or ".join(
            "{column:{key}={rivals[" + str(at) + "]}}" for at in range(min(len(rivals), _MOST_CHOICES))
        )
        return self._error(role, cause, f"Choose with {choices}.", rivals=[self.sheet.header[i] for i in rivals])

    def _missing(self, role: Role) -> InputError:
        cause = f"no column has a usual name for the {role.name}"
        if role.holds is Holds.PLACE and self.is_placed:
            cause = f"no column has a usual name for a {role.name}, or values that fit the layout"
        elif role.holds in _LOOKS_LIKE:
            cause += f" and holds {role.holds.value}"
        elif any(map(role.rank, self.sheet.header)):
            cause += " and holds anything"
        remedy = "Name the column with {column:{key}=HEADER}."
        return self._error(role, f"{cause}. It has {headers(self.sheet)}", remedy)

    def _error(self, role: Role, cause: str, remedy: str, **facts: object) -> InputError:
        path, key = self.sheet.path, self.kind.key(role.name)
        return InputError(f"{path}: {cause}.", remedy, file=path.name, role=key, key=key, **facts)
