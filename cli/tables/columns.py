"""Columns by their headers alone, for the tables that have no kind of their own."""

from collections.abc import Callable

from .matching import Chosen, by_header, headers, match_columns
from .roles import PLACE_ROLES, Columns, Role, TableKind
from .sheets import Sheet

__all__ = ["Columns", "candidates", "headers", "place_columns"]


def candidates(sheet: Sheet, role: str) -> list[int]:
    return by_header(sheet, Role(role, "", vocabulary=[role]))


def place_columns(sheet: Sheet, chosen: Chosen, is_placed: Callable[[str], bool]) -> Columns:
    return match_columns(sheet, TableKind("stock", PLACE_ROLES), chosen, is_placed).columns
