"""What slotting finds: the moves, and what they save on days that the search has not seen."""

from dataclasses import dataclass, field
from datetime import date

from ...files.settings import Settings
from ...schemas import Rejection
from ..outcome import Outcome
from ..runners import PreparedLayout


@dataclass(frozen=True)
class StoredItem:
    """An item in a bin. Either text is empty where the export does not give it."""

    sku: str
    description: str


@dataclass(frozen=True)
class BinMove:
    """All that is in one bin, taken to another."""

    step: int  # From 1. The moves of one step are made together.
    source: str
    target: str
    items: list[StoredItem]  # The most picked first. Empty where the export does not say what the bin holds.
    how: str  # What the worker must know, if anything.


@dataclass(frozen=True)
class CurvePoint:
    """The later days, as they are walked after the first so many moves."""

    moves: int
    steps: int
    distance: float
    share_saved: float  # Of the distance before.
    rule_distance: float  # After as many moves by the rule of thumb: the most picked nearest the depot.
    rule_share_saved: float
    minutes_saved_a_day: float | None  # None without a pace.
    days_to_pay_back: float | None  # None without `minutes_per_move` too, and where no time is saved.


@dataclass(frozen=True)
class StudyBasis:
    """How much history there was, and how much of it counted."""

    lines: int
    orders: int
    days: int
    bins: int
    kept_back_days: int
    has_unused_days: bool  # The earliest, of a long history.
    sampled_lines: int | None  # Where the moves were learnt from a sample of the earlier days.
    measured_share: float  # Of the later days' lines.


@dataclass(frozen=True, kw_only=True)
class SlottingStudy(Outcome):
    """The moves to make, the best step first, and what they save. Its rows are the list for the workers."""

    moves: list[BinMove] = field(repr=False)
    share_saved: float | None  # Of the later days' walk, by all the moves. None where not measured.
    days_to_pay_back: float | None  # In working days. See `CurvePoint`.
    distance_before: float | None  # The later days' walk with no move.
    unit: str | None  # Of the distances.
    curve: list[CurvePoint] = field(repr=False)  # The last point has all the moves. Empty where not measured.
    learnt_on: list[date] = field(repr=False)
    measured_on: list[date] = field(repr=False)
    rejected: list[Rejection] = field(repr=False)  # The lines that were left out. An id is a row's number.
    _basis: StudyBasis = field(repr=False)
    _early_stop: CurvePoint | None = field(repr=False)  # Where fewer moves give most of the saving.
    _picks: dict[str, int] = field(repr=False)  # By bin, before the moves.
    _layout: PreparedLayout = field(repr=False, compare=False)
    _settings: Settings = field(repr=False, compare=False)
