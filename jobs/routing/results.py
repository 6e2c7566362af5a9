"""A job's results, one by one as they come, complete for a program to read."""

import contextlib
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from ...files.lines.table import OrderLines
from ...files.notes import Note, Terms, as_keyword
from ...schemas import Notice, Result
from ..runners import Runner
from .carry_over import carried_on
from .job import RoutingJob

_OF_THE_SEARCH = ("short_of_time", "engine_fault")  # Warnings that do not come from the table.


def solved(job: RoutingJob, runner: Runner, terms: Terms = as_keyword) -> Iterator[Result]:
    """Solve the job, and yield a completed result for each of its items."""
    runner.begin("Routing")
    with contextlib.closing(runner.solve_all(job.requests, job.layout)) as answers:
        in_turn = (item if isinstance(item, Result) else next(answers) for item in job.items)
        yield from completed(job, in_turn, runner, terms)


def completed(
    job: RoutingJob, answers: Iterator[Result], runner: Runner, terms: Terms = as_keyword
) -> Iterator[Result]:
    """Complete the solver's answers to the job's items with what only the whole job knows.

    Pickers and cart numbers are carried over from one to the next. The first gets the rows that never became picks,
    and the warnings of the files, worded in these terms.
    """
    for index, result in enumerate(carried_on(job, answers, runner)):
        if job.lines and not result.error:
            _name_rejected_rows(result, job.lines, is_first=index == 0)
        if index == 0:
            result = replace(result, warnings=[*_notices(job.notes.warnings, result, terms), *result.warnings])
        yield result


def notes_of(job: RoutingJob, results: Sequence[Result]) -> list[Note]:
    """Return the job's notes, and each of the solver's warnings once.

    Warnings of a kind that the files' readers found are left out, since the readers look at the whole of a table.
    """
    of_the_files = {each.code for each in job.notes.warnings}
    notices = dict.fromkeys((each.code, each.message) for result in results for each in result.warnings)
    of_the_solver = [
        Note(code, f"{message}.", is_warning=True)
        for code, message in notices
        if code not in of_the_files and (not job.lines or code in _OF_THE_SEARCH)
    ]
    return [*job.notes, *of_the_solver]


def _notices(warnings: list[Note], result: Result, terms: Terms) -> Iterator[Notice]:
    """Word the warnings of the kinds that the solver has not given too. As in its own, no full stop ends them."""
    given = {each.code for each in result.warnings}
    for each in warnings:
        if each.code not in given:
            yield Notice(each.code, " ".join([each.worded(terms), "; ".join(each.details)]).rstrip(" ."))


def _name_rejected_rows(result: Result, lines: OrderLines, is_first: bool) -> None:
    unsent = lines.rejected if is_first else []
    if result.batching:
        unsent = [replace(each, pick_list=None, order=each.pick_list) for each in unsent]
    rejected = sorted([*result.rejected, *unsent], key=lambda line: int(line.id))
    result.rejected = [replace(each, message=f"{lines.sheet.place(each.id)}: {each.message}") for each in rejected]
    result.status = "partial" if rejected else result.status
