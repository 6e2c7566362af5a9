"""ui: the page in the browser."""

from typing import Annotated

from typer import Option

from ..flags import switch


def ui(
    port: Annotated[int | None, Option(metavar="N", min=1, max=65_535, help="The port; a free one by default.")] = None,
    print_only: Annotated[bool, switch("--print-only", "Print the address, and open no browser.")] = False,
) -> None:
    """Open a page in the browser that does it all without a terminal."""
    from ...web.page.server import serve_page

    serve_page(port or 0, opens_browser=not print_only)
