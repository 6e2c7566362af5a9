"""Each job in one call, from its source and settings to an outcome that is ready for a report.

The steps are imported when a job runs, so that no job pays for loading the others.
"""

from typing import TYPE_CHECKING

from ..files.notes import Notes
from ..files.settings import Settings
from ..files.source import Source
from .runners import Runner

if TYPE_CHECKING:
    from .comparing.saving import Saving
    from .replaying.outcome import Replay
    from .routing.job import RoutingJob
    from .routing.plan import PickPlan
    from .slotting.outcome import SlottingStudy


def plan_of(source: Source, settings: Settings, notes: Notes, runner: Runner) -> "PickPlan":
    return _routed(source, settings, notes, runner)[1]


def saving_of(source: Source, settings: Settings, notes: Notes, runner: Runner) -> "Saving":
    from .comparing.saving import compared

    return compared(*_routed(source, settings, notes, runner), runner)


def replay_of(source: Source, settings: Settings, notes: Notes, runner: Runner) -> "Replay":
    from .replaying.job import replayed
    from .replaying.reading import read_days

    return replayed(read_days(source, settings, notes), runner)


def slotting_of(source: Source, settings: Settings, notes: Notes, runner: Runner) -> "SlottingStudy":
    from .slotting.reading import read_history
    from .slotting.study import studied

    return studied(read_history(source, settings, notes), runner)


def _routed(source: Source, settings: Settings, notes: Notes, runner: Runner) -> tuple["RoutingJob", "PickPlan"]:
    from .routing.plan import planned
    from .routing.reading import read_job
    from .routing.results import solved

    job = read_job(source, settings, notes)
    return job, planned(job, solved(job, runner), runner, for_a_report=True)
