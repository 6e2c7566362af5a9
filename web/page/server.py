"""Serving the page on loopback until Ctrl-C."""

import contextlib
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

import uvicorn
from markupsafe import Markup

from ...files.notes import InputError
from .guard import Guard
from .routes import application
from .workspace import Workspace

_OPENER = Markup('<!doctype html><meta http-equiv="refresh" content="0;url={0}"><a href="{0}">Open pickroute</a>')


def serve_page(port: int, opens_browser: bool, on_ready: Callable[[str], None]) -> None:
    """Serve the page until Ctrl-C, and give `on_ready` its address. With port 0, any free port is taken."""
    try:
        listening = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise InputError(f"cannot listen on {port}: {error.strerror}", setting="port") from None
    with (
        listening,
        tempfile.TemporaryDirectory(prefix="pickroute-page-", ignore_cleanup_errors=True) as folder,
        contextlib.closing(Workspace(Path(folder))) as workspace,
        contextlib.suppress(KeyboardInterrupt),
    ):
        guard = Guard(application(workspace), listening.getsockname()[1])
        config = uvicorn.Config(
            guard, loop="asyncio", ws="none", lifespan="off", log_level="warning", timeout_graceful_shutdown=1
        )
        on_ready(guard.address)
        if opens_browser:
            _open_in_the_browser(guard.address, Path(folder))
        uvicorn.Server(config).run([listening])


def _open_in_the_browser(address: str, private_folder: Path) -> None:
    """Open the address through a file, since any user of the machine can read the browser's command line."""
    opener = private_folder / "open.html"
    opener.write_text(_OPENER.format(address), encoding="utf-8")
    threading.Thread(target=webbrowser.open, args=[opener.as_uri()], daemon=True).start()
