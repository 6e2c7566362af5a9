"""The sending side of a connection, which knows how much the caller has really received."""

import asyncio
import fcntl
import sys
import termios
from collections.abc import Callable
from socket import SOL_SOCKET
from typing import Any

_SO_NWRITE = 0x1024  # On macOS.


class Outlet:
    """Wraps a transport to count what is sent. `close` only ends the sending, so bytes in transit can be watched."""

    def __init__(self, transport: asyncio.Transport, on_close: Callable[[], None]) -> None:
        self._transport, self._on_close = transport, on_close
        self._socket = transport.get_extra_info("socket")
        self._is_ended, self.written = False, 0
        self.is_broken = False  # Something could not be written.

    def __getattr__(self, name: str) -> Any:
        return getattr(self._transport, name)

    def write(self, data: bytes) -> None:
        if data and not self.is_closing():
            self.written += len(data)
            self._transport.write(data)
        if data and self.is_closing():
            self.is_broken = True

    def is_closing(self) -> bool:
        return self._is_ended or self._transport.is_closing()

    def close(self) -> None:
        if self.is_closing():
            return
        self._is_ended = True
        try:
            self._transport.write_eof()
        except OSError:
            self._transport.abort()
        else:
            self._on_close()

    def unreceived(self) -> int:
        """Count the bytes that the caller's machine has not acknowledged. The kernel alone may hold megabytes."""
        try:
            if sys.platform == "darwin":
                in_kernel = self._socket.getsockopt(SOL_SOCKET, _SO_NWRITE)
            else:
                in_kernel = int.from_bytes(
                    fcntl.ioctl(self._socket.fileno(), termios.TIOCOUTQ, bytes(4)), sys.byteorder
                )
        except (OSError, ValueError):
            return self.written  # The socket is gone, so nothing is known to have arrived.
        return in_kernel + self._transport.get_write_buffer_size()
