"""Where a job may write, and how."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from .notes import InputError

TABLE_ENDINGS = (".csv", ".tsv", ".xlsx")


def ready_to_write(path: Path, others: Iterable[Path], setting: str | None = None) -> Path:
    """Create an output's folder, unless the output is one of the job's other files, under whatever name."""
    for other in others:
        if _is_same_file(path, other):
            alias = f", as {other}" * (other.absolute() != path.absolute())
            cause = f"{path} is one of this job's other files{alias}, and would be overwritten"
            raise InputError(cause, setting=setting)
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


@contextlib.contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """Yield a draft to write, which then takes the file's place. So a failed write leaves an earlier file as it was."""
    target = Path(os.path.realpath(path))
    is_replaceable = not path.exists() or (target.is_file() and os.access(target, os.W_OK))
    if not (is_replaceable and os.access(target.parent, os.W_OK)):
        yield path  # A pipe or a device takes it as it comes, and a protected file refuses it.
        return
    draft = target.with_name(f".pickroute-{os.urandom(8).hex()}")
    try:
        draft.touch(exist_ok=False)
        if target.exists():
            shutil.copymode(target, draft)
        yield draft
        draft.replace(target)
    except OSError as error:
        if error.errno and error.filename in (None, str(draft)):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    """Write a report, a drawing or a layout, whole or not at all."""
    with written_whole(path) as draft:
        draft.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")


def check_table_ending(path: Path, setting: str | None = None) -> None:
    if path.suffix.lower() not in TABLE_ENDINGS:
        raise InputError(f"{path} must end in .csv, .tsv or .xlsx", setting=setting)


def _is_same_file(one: Path, other: Path) -> bool:
    with contextlib.suppress(OSError):
        return one.samefile(other)  # Hard links, and other spellings where letter case does not count.
    return one.resolve() == other.resolve()
