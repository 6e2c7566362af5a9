"""What a routing command was asked to do."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from ..schemas import Layout, Request, Result
from .layout_files import read_layout
from .options import Options
from .request_files import read_requests
from .text import read_bytes

if TYPE_CHECKING:
    from ..solver import Floor


@dataclass
class Job:
    items: list[Request | Result]  # A result stands for a request that could not be read.
    layout: Layout | None  # For the requests that give only a name.

    @property
    def requests(self) -> list[Request]:
        return [item for item in self.items if isinstance(item, Request)]

    @cached_property
    def _floor(self) -> "Floor | None":
        from ..solver import prepare

        return prepare(self.layout) if self.layout else None

    def solve(self, request: Request, **changes: Any) -> Result:
        """Solve one of the requests here, or a variation of it."""
        from ..solver import solve

        return solve(replace(request, **changes), self._floor if isinstance(request.layout, str) else None)


def read_job(options: Options) -> Job:
    content = read_bytes(options.file)
    layout = read_layout(options.layout) if options.layout else None
    items = read_requests(options.file, content, layout is not None)
    changes = options.overrides()
    return Job([replace(item, **changes) if isinstance(item, Request) else item for item in items], layout)
