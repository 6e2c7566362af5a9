"""Serving the page on loopback until Ctrl-C."""

import contextlib
import socket
import tempfile
import threading
import webbrowser
from pathlib import Path

import uvicorn

from ...cli.terminal import say, stop_on_hangup_and_sigterm
from ...files.notes import InputError, note
from .guard import Guard
from .routes import application
from .workspace import Workspace


def serve_page(port: int, opens_browser: bool) -> None:
    """Serve the page until Ctrl-C. With port 0, any free port is taken."""
    try:
        listening = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise InputError(f"--port: cannot listen on {port}: {error.strerror}") from None
    stop_on_hangup_and_sigterm()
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
        say(guard.address)
        note("The page is at that address, for you alone. Ctrl-C stops it, and deletes its copies of your files.")
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=[guard.address], daemon=True).start()
        uvicorn.Server(config).run([listening])
