"""What the page asks of its server."""

from importlib.resources import files
from typing import Any, Literal, TypeVar

import jinja2
import msgspec
from litestar import Litestar, Request, Response, delete, get, post, put
from litestar.exceptions import NotFoundException
from litestar.exceptions.http_exceptions import RequestEntityTooLarge
from litestar.response import File

from ...files.notes import InputError
from ...schemas import RequestError
from . import example
from .choices import Choices
from .fields import FIELDS, FIELDS_OF, Question, said
from .floor_form import FloorForm, layout_text
from .workspace import LAYOUT_KINDS, MOST_UPLOAD_MB, TABLE_KINDS, Slot, Workspace, safe_name

T = TypeVar("T")
Asked = Request[Any, Any, Any]
Asset = Literal["page.css", "page.js", "server.js", "floor.js", "tables.js", "job.js"]
Json = dict[str, Any]

_TYPES = {"css": "text/css", "js": "text/javascript"}
_MOST_JSON = 2**20
_UPLOAD: Json = {"request_max_body_size": MOST_UPLOAD_MB * 2**20}


def application(workspace: Workspace) -> Litestar:
    def state() -> Json:
        return {"floor": workspace.floor, "tables": workspace.tables, "fields": FIELDS_OF, "most_mb": MOST_UPLOAD_MB}

    def job_status() -> Json:
        if (job := workspace.job) is None:
            return {"state": "none"}
        status = {"state": job.state, "label": job.stage or "Reading", "share": job.share}
        status |= {"error": job.error and said(job.error), **(job.answer or {})}
        return status | {"command": workspace.command, "downloads": workspace.downloads()}

    @get("/state")
    async def get_state() -> Json:
        return state()

    @post("/example/{job:str}")
    async def try_example(job: Question) -> Choices:
        return await example.fill_in(workspace, job)

    @put("/floor/form")
    async def put_form(request: Asked) -> Json:
        text = layout_text(await _body(request, FloorForm))
        (path := workspace.new_folder() / "floor.toml").write_text(text, encoding="utf-8")
        await workspace.put_layout(path, "the form")
        return state()

    @put("/floor/locations", **_UPLOAD)
    async def put_locations(request: Asked, name: str) -> Json:
        workspace.locations = await workspace.received(safe_name(name, TABLE_KINDS), request.stream())
        return state()

    @put("/floor/file", **_UPLOAD)
    async def put_floor(request: Asked, name: str) -> Json:
        path = await workspace.received(safe_name(name, LAYOUT_KINDS + TABLE_KINDS), request.stream())
        if path.suffix in TABLE_KINDS:
            given = request.query_params
            await workspace.import_layout(path, {x: given[x] for x in ("cell", "depot", "unit") if x in given})
        else:
            if locations := workspace.locations:
                workspace.locations = None
                locations.replace(path.parent / locations.name)
            await workspace.put_layout(path, path.name)
        return state()

    @put("/tables/{slot:str}", **_UPLOAD)
    async def put_table(request: Asked, slot: Slot, name: str) -> Json:
        workspace.put_table(slot, await workspace.received(safe_name(name, TABLE_KINDS), request.stream()))
        return state()

    @delete("/tables/{slot:str}", status_code=200)
    async def remove_table(slot: Slot) -> Json:
        workspace.remove_table(slot)
        return state()

    @post("/preview")
    async def preview(request: Asked) -> Json:
        return {"tables": await workspace.preview(await _body(request, Choices))}

    @post("/job")
    async def start_job(request: Asked) -> Json:
        workspace.start(await _body(request, Choices))
        return job_status()

    @get("/job")
    async def get_job() -> Json:
        return job_status()

    @delete("/job", status_code=200)
    async def cancel_job() -> Json:
        if workspace.job:
            workspace.job.cancel()
        return job_status()

    @get("/files/{name:str}")
    async def download(name: str) -> File:
        if name not in workspace.downloads():
            raise NotFoundException
        if name.endswith(".html"):  # A report brings its own policy for scripts and styles.
            headers = {"content-security-policy": "frame-ancestors 'self'"}
            return File(workspace.folder / name, filename=name, content_disposition_type="inline", headers=headers)
        return File(workspace.folder / name, filename=name)

    handlers = [_page, _asset, get_state, try_example, put_form, put_locations, put_floor, put_table, remove_table]
    return Litestar(
        [*handlers, preview, start_job, get_job, cancel_job, download],
        exception_handlers=dict.fromkeys((InputError, RequestError, OSError, RequestEntityTooLarge), _refusal),
        request_max_body_size=_MOST_JSON,
        openapi_config=None,
        logging_config=None,
    )


@get("/")
async def _page() -> Response[bytes]:
    page = jinja2.Template((files(__package__) / "page.html").read_text(encoding="utf-8"), autoescape=True)
    return Response(page.render(fields=FIELDS).encode(), media_type="text/html")


@get("/page/{name:str}")
async def _asset(name: Asset) -> Response[bytes]:
    return Response((files(__package__) / name).read_bytes(), media_type=_TYPES[name.rpartition(".")[2]])


async def _body(request: Asked, kind: type[T]) -> T:
    try:
        return msgspec.json.decode(await request.body(), type=kind)
    except msgspec.DecodeError as error:
        raise InputError(f"A field is missing or wrong: {error}") from None


def _refusal(request: Asked, error: Exception) -> Response[Json]:
    if isinstance(error, RequestEntityTooLarge):
        return Response({"detail": f"A file may have at most {MOST_UPLOAD_MB} MB here."}, status_code=413)
    cause = said(error.note) if isinstance(error, InputError) else str(error)
    return Response({"detail": cause}, status_code=400)
