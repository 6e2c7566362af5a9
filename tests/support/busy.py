"""A machine that is busy at chosen moments, as the solver's clock sees it."""

from itertools import count
from types import SimpleNamespace

from pickroute.solver import effort


def busy_at_first(monkeypatch, readings, seconds):
    """Let so many seconds pass at each of the clock's first readings, and none after them."""
    turns = count()
    monkeypatch.setattr(effort, "time", SimpleNamespace(perf_counter=lambda: seconds * min(next(turns), readings)))
    monkeypatch.setattr(effort, "loading_time", SimpleNamespace(seconds=0.0))
