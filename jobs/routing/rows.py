"""The user's own rows, in walking order."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...files.headers.names import plain
from ...files.lines.written_before import own_names, part_of_a_line
from ...files.sheets.sheet import Number
from ...schemas import Pick, Result
from .job import RoutingJob, picks_of
from .left_out import LeftOut, ShortLine, left_out, short_lines
from .routes import NamedRoute, place_name, routes_of
from .times import clock

FITS_NO_SHIFT = "no picker has the time before their shift ends"

_OF_A_PICK = ("id", "aisle", "y", "location", "sku", "quantity")
_TIMES = ("picker", "begins at", "ends at")
_PICK_FIELDS = ("request", "list or order", *_OF_A_PICK)


def rows_of(job: RoutingJob, results: Sequence[Result]) -> Iterator[Sequence[str]]:
    """Yield the header and every row once: those that are routed first, then the rest with the reason."""
    own = _own_columns(job, results)
    header = job.lines.sheet.header if job.lines else _PICK_FIELDS
    replaced = _written_before(header, own)
    kept = [index for index in range(len(header)) if index not in replaced]
    taken = {plain(header[index]) for index in kept}
    *before, after = (f"pickroute {name}" if plain(name) in taken else name for name in (*own, "note"))
    yield *before, *(header[index] for index in kept), after

    def written(added: dict[str, str], request: str, owner: str, pick: Pick, remark: str) -> Sequence[str]:
        cells = _cells(job, request, owner, pick)
        return *(added.get(name, "") for name in own), *(cells[index] for index in kept), remark, *cells[len(header) :]

    short = {(each.request, each.owner, each.pick.id): each for each in short_lines(job, results)}
    not_begun = dict(short)
    moved = _moved_lines(job, results)
    for request, result in job.answered(results):
        for walk in routes_of(job, request, result):
            takes = defaultdict(list)
            for order, pick in zip(walk.orders, walk.picks, strict=True):
                takes[order or walk.route.id, pick.id].append(pick.quantity or 0)
            for step, added in enumerate(_steps(job, walk)):
                pick, owner = walk.picks[step], walk.orders[step] or walk.route.id
                key = request.id, owner, pick.id
                not_begun.pop(key, None)
                parts = takes[owner, pick.id]
                remarks = [part_of_a_line(pick.quantity or 0, sum(parts))] if len(parts) > 1 else []
                remarks += [short[key].reason] if key in short else []
                remarks += [moved[key]] if key in moved else []
                remarks += [f"unassigned: {FITS_NO_SHIFT}"] * bool(request.pickers and walk.route.picker is None)
                yield written(added, request.id, owner, pick, "; ".join(remarks))
    unrouted: list[ShortLine | LeftOut] = [*not_begun.values(), *left_out(job, results)]
    for left in unrouted:
        yield written({}, left.request, left.owner, left.pick, left.reason)


def _moved_lines(job: RoutingJob, results: Sequence[Result]) -> dict[tuple[str, ...], str]:
    """Return a remark for each line whose bin's contents are moved, by its request, its list or order, and its id."""
    return {
        (asked.id, *line): f"once moved from {pick.location}"
        for (asked, result), (moved, _) in zip(job.as_asked(results), job.answered(results), strict=True)
        if result.moves
        for (line, pick), now in zip(picks_of(asked).items(), picks_of(moved).values(), strict=True)
        if pick.location != now.location
    }


def _own_columns(job: RoutingJob, results: Sequence[Result]) -> list[str]:
    """Name the columns that pickroute puts before the user's."""
    own = ["route", "sequence", *["tote"] * any(result.batching for result in results)]
    own += ["bin", "take"] * any(request.stock is not None for request in job.requests)
    own += ["lot"] * any(held.lot for request in job.requests for held in request.stock or ())
    return own + [*_TIMES] * any(request.pickers for request in job.requests)


def _written_before(header: Sequence[str], own: list[str]) -> set[int]:
    """The columns that an earlier plan added. Its bins stay unless new ones are chosen, since the lines need them."""
    if (names := own_names(header)) is None:
        return set()
    replaced, at = {0, 1, len(names) - 1}, 2
    for group in (["tote"], ["bin", "take", "lot"], ["bin", "take"], [*_TIMES]):
        if names[at : at + len(group)] == group:
            if group[0] != "bin" or "bin" in own:
                replaced |= {at + offset for offset, name in enumerate(group) if name != "lot" or name in own}
            at += len(group)
    return replaced


def _steps(job: RoutingJob, walk: NamedRoute) -> Iterator[dict[str, str]]:
    """Our own cells for each step of a route."""
    route = walk.route
    added = {"route": walk.name if job.lines else route.id}
    if route.picker is not None:
        added |= dict(zip(_TIMES, (route.picker, clock(route.begins_at or 0), clock(route.ends_at or 0)), strict=True))
    for step, pick in enumerate(walk.picks):
        added["sequence"] = Number(step + 1)
        added["tote"] = Number(route.sequence_totes[step]) if route.sequence_totes else ""
        if route.takes:
            added |= {"bin": place_name(pick), "take": _taken(job, pick), "lot": pick.lot or ""}
        yield added


def _cells(job: RoutingJob, request_id: str, owner: str, pick: Pick) -> Sequence[str]:
    if job.lines:
        return job.lines.sheet.rows[int(pick.id)]
    values = (getattr(pick, name) for name in _OF_A_PICK)
    return request_id, owner, *(Number(f"{v:.15g}") if isinstance(v, float) else v or "" for v in values)


def _taken(job: RoutingJob, pick: Pick) -> str:
    if pick.quantity is not None:
        return Number(f"{pick.quantity:.15g}")
    return job.cell(pick, "quantity") or Number(1)
