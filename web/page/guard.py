"""Who may use the page: only the holder of the printed address, on this machine, and no other site."""

import secrets
from typing import Any

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; frame-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)
_REFUSAL = b"Open the address that `pickroute ui` printed."


class Guard:
    """Serves an application under /SECRET/. A cookie would not do, since browsers send it to every port of a host."""

    def __init__(self, application: Any, port: int) -> None:
        self._application, self._secret = application, secrets.token_urlsafe(24)
        self._hosts = {f"{name}:{port}".encode() for name in ("127.0.0.1", "localhost")}
        self.address = f"http://127.0.0.1:{port}/{self._secret}/"

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        async def send_with_headers(message: Any) -> None:
            if message["type"] == "http.response.start":
                headers = {
                    b"content-security-policy": _POLICY.encode(),
                    b"referrer-policy": b"no-referrer",
                    b"x-content-type-options": b"nosniff",
                    b"cache-control": b"no-store",
                }
                message["headers"] = [*(headers | dict(message["headers"])).items()]
            await send(message)

        secret, slash, rest = scope["path"][1:].partition("/")
        if slash and secrets.compare_digest(secret.encode(), self._secret.encode()) and self._is_own(scope, rest):
            await self._application(scope | {"path": f"/{rest}"}, receive, send_with_headers)
        else:
            plain = [(b"content-type", b"text/plain")]
            await send_with_headers({"type": "http.response.start", "status": 403, "headers": plain})
            await send({"type": "http.response.body", "body": _REFUSAL})

    def _is_own(self, scope: Any, path: str) -> bool:
        """Whether the request names this server as its host and comes from no other site."""
        headers = dict(scope["headers"])
        host = headers.get(b"host")
        # The file that opens the page is another site to the browser. Showing the page changes nothing.
        opens_the_page = (scope["method"], path, headers.get(b"sec-fetch-dest")) == ("GET", "", b"document")
        return (
            host in self._hosts
            and headers.get(b"origin") in (None, b"http://" + host)
            and (opens_the_page or headers.get(b"sec-fetch-site") in (None, b"none", b"same-origin"))
        )
