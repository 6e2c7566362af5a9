"""Where a job may write."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

from .notes import InputError

TABLE_ENDINGS = (".csv", ".tsv", ".xlsx")


def ready_to_write(path: Path, others: Iterable[Path], setting: str | None = None) -> Path:
    """Create an output's folder, unless the output is one of the job's other files, under whatever name."""
    for other in others:
        if _is_same_file(path, other):
            alias = f", as {other}" * (other != path)
            raise InputError(
                f"{path} is one of this job's other files{alias}, and would be overwritten", setting=setting
            )
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def check_table_ending(path: Path, setting: str | None = None) -> None:
    if path.suffix.lower() not in TABLE_ENDINGS:
        raise InputError(f"{path} must end in .csv, .tsv or .xlsx", setting=setting)


def _is_same_file(one: Path, other: Path) -> bool:
    with contextlib.suppress(OSError):
        return one.samefile(other)  # Hard links, and other spellings where letter case does not count.
    return one.resolve() == other.resolve()
