"""The door. Any page on the web can make a browser knock at 127.0.0.1.

The secret keeps out other users and programs. The ``Host`` keeps out a name that was
made to resolve here (DNS rebinding), and the ``Origin`` a page that has the address.
"""

import secrets

from starlette.datastructures import Headers, QueryParams
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

HOST = "127.0.0.1"

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = [
    (b"content-security-policy", _POLICY.encode()),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"no-referrer"),
    (b"cache-control", b"no-store"),
]


class Guard:
    """The page has the secret in its query, and all else has it as its first folder.

    A cookie would not do: a browser sends that to every port of the machine.
    """

    def __init__(self, app: ASGIApp, secret: str, port: int) -> None:
        self._app = app
        self._secret = secret.encode()
        # A browser leaves out the usual port.
        ending = "" if port == 80 else f":{port}"
        self._hosts = HOST + ending, "localhost" + ending

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS]
            await send(message)

        refusal = self._refusal(scope)
        if refusal is None:
            await self._app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            # Before the handshake, this is a 403.
            await send({"type": "websocket.close"})
        else:
            await refusal(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> PlainTextResponse | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        if host not in self._hosts:
            return _refused(403, "this host name is not the editor's")
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return _refused(403, "another site cannot use the editor")
        _, folder, *_ = f"{scope['path']}/".split("/")
        given = folder or QueryParams(scope["query_string"]).get("key", "")
        if not secrets.compare_digest(given.encode(errors="replace"), self._secret):
            return _refused(403, "open the whole address that geomlink edit printed")
        if "transfer-encoding" in headers or headers.get("content-length", "0") != "0":
            return _refused(413, "no request has a body")
        return None


def _refused(status: int, why: str) -> PlainTextResponse:
    return PlainTextResponse(f"Refused: {why}.\n", status, {"connection": "close"})
