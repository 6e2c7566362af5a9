"""The jobs for programs and notebooks. See docs/library.md."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from ..files.checking import settings_for
from ..files.notes import InputError, Notes
from ..files.settings import MOST_PROCESSES, JobName, Settings
from ..files.settings_file import read_settings_file
from ..files.source import Source, source_of
from . import whole_jobs
from .runners import Runner, runner_for

if TYPE_CHECKING:
    from . import PickPlan, Replay, Saving, SlottingStudy

T = TypeVar("T")


def plan(lines: Any, layout: Any = None, **keywords: Any) -> "PickPlan":
    """Choose the carts, their routes and their pickers for a table of order lines, as `pickroute solve` does.

    `lines` is a path, a file's bytes, or a pandas or Polars frame. `layout` is a path, bytes or a `Layout`.
    Each setting of the command is a keyword, such as `cart_orders=8` or `column={"due": "Cut-off"}`. Beside those:

    - `settings`: a settings file, which the other keywords overrule.
    - `concurrency`: how many processes solve; by default one for each core.
    - `queue`: a `pickroute.worker.Client`, whose workers then solve.
    - `progress`: a function that is called often with the stage and the share done. Raising from it cancels the job.

    Raises `InputError` for a file or a setting that cannot be used.
    """
    return _outcome(whole_jobs.plan_of, "plan", lines, layout=layout, **keywords)


def saving(lines: Any, layout: Any = None, **keywords: Any) -> "Saving":
    """Make a plan, and set it against the way in which the site picks today. It takes what `plan` takes."""
    return _outcome(whole_jobs.saving_of, "plan", lines, layout=layout, **keywords)


def replay(lines: Any, layout: Any = None, **keywords: Any) -> "Replay":
    """Play past days again as their orders came in, as `pickroute replay` does. See `plan` for the arguments."""
    return _outcome(whole_jobs.replay_of, "replay", lines, layout=layout, **keywords)


def slot(lines: Any, layout: Any = None, **keywords: Any) -> "SlottingStudy":
    """Find which items to move and what that saves, as `pickroute slot` does. See `plan` for the arguments."""
    return _outcome(whole_jobs.slotting_of, "slot", lines, layout=layout, **keywords)


def _outcome(
    run: Callable[[Source, Settings, Notes, Runner], T],
    job: JobName,
    lines: Any,
    /,
    settings: Any = None,
    concurrency: Any = None,
    queue: Any = None,
    progress: Any = None,
    **given: Any,
) -> T:
    _check(concurrency, queue, progress)
    runner, notes = runner_for(concurrency, queue, progress), Notes()
    file = None if settings is None else read_settings_file(source_of(settings, "settings"), notes)
    return run(source_of(lines, "lines"), settings_for(job, given, file), notes, runner)


def _check(concurrency: Any, queue: Any, progress: Any) -> None:
    if progress is not None and not callable(progress):
        raise InputError("a function of the stage and the share done is needed", setting="progress")
    if concurrency is not None and not (isinstance(concurrency, int) and 1 <= concurrency <= MOST_PROCESSES):
        raise InputError(f"a whole number from 1 to {MOST_PROCESSES} is needed", setting="concurrency")
    if queue is not None:
        from ..worker import Client

        if not isinstance(queue, Client):
            raise InputError("a `pickroute.worker.Client` is needed", setting="queue")
