"""The routes: the page, its modules, and one WebSocket for all that they say."""

import asyncio
import json
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from importlib import resources
from importlib.resources.abc import Traversable
from typing import TypeVar

from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import HTMLResponse, PlainTextResponse, Response
from starlette.routing import Route, WebSocketRoute
from starlette.websockets import WebSocket, WebSocketDisconnect

from geomlink.drawing.scene.markup import stage_script
from geomlink.editor.messages import Json, Message
from geomlink.editor.server.inbox import Inbox
from geomlink.editor.session import Session, Window
from geomlink.files.plain import without_nan

Result = TypeVar("Result")

_TYPES = {"js": "text/javascript", "css": "text/css"}
_WATCH = 0.1
"""Seconds between two looks at the file."""
_BAD_MESSAGE = 1008
"""The WebSocket's code for a breach of the rules."""


class Editor:
    def __init__(self, session: Session, secret: str) -> None:
        self._session = session
        self._secret = secret
        self._inboxes: set[Inbox] = set()
        # One thread solves, and the loop stays free to take in newer messages.
        self._solver = ThreadPoolExecutor(1)
        # They are read now, so no request ever leads to the disk.
        self._files = dict(_files_in(resources.files("geomlink.editor") / "page"))
        self._files["stage.js"] = stage_script()
        routes = [
            Route("/", self._page),
            WebSocketRoute("/{secret}/socket", self._socket),
            Route("/{secret}/{name:path}", self._module),
        ]
        self.app = Starlette(routes=routes)

    async def _page(self, _: Request) -> Response:
        return HTMLResponse(self._files["index.html"].replace("@secret@", self._secret))

    async def _module(self, request: Request) -> Response:
        name = request.path_params["name"]
        kind = _TYPES.get(name.rpartition(".")[2])
        if kind is None or name not in self._files:
            return PlainTextResponse("There is no such file.\n", 404)
        return Response(self._files[name], media_type=kind)

    async def _solved(self, work: Callable[..., Result], *arguments: object) -> Result:
        loop = asyncio.get_running_loop()
        return await loop.run_in_executor(self._solver, work, *arguments)

    @asynccontextmanager
    async def watching(self) -> AsyncIterator[None]:
        async def watch() -> None:
            while True:
                await asyncio.sleep(_WATCH)
                if await self._solved(self._session.watch):
                    self._ring_all()

        watcher = asyncio.create_task(watch())
        try:
            yield
        finally:
            watcher.cancel()
            self._solver.shutdown(cancel_futures=True)

    def _ring_all(self, but: Inbox | None = None) -> None:
        for inbox in self._inboxes - {but}:
            inbox.ring()

    async def _socket(self, socket: WebSocket) -> None:
        await socket.accept()
        inbox = Inbox()
        self._inboxes.add(inbox)
        answering = asyncio.create_task(self._answer(socket, inbox))
        try:
            async for text in socket.iter_text():
                message = Message(json.loads(text))
                message.text("do")
                inbox.put(message)
        except (ValueError, KeyError, RecursionError):
            await socket.close(_BAD_MESSAGE, "this is no message of the editor's page")
        finally:
            self._inboxes.discard(inbox)
            # A page that is reloaded may have sent its last edit just before.
            inbox.close()
            await answering

    async def _answer(self, socket: WebSocket, inbox: Inbox) -> None:
        window = Window()
        await _send(socket, [await self._solved(self._session.greeting)])
        inbox.ring()
        while (messages := await inbox.taken()) is not None:
            replies = await self._solved(self._session.answer, window, messages)
            await _send(socket, replies)
            if messages:
                self._ring_all(but=inbox)


async def _send(socket: WebSocket, replies: list[Json]) -> None:
    """To a page that has gone, nothing is sent."""
    if not replies:
        return
    try:
        text = json.dumps(replies, allow_nan=False)
    except ValueError:
        text = json.dumps(without_nan(replies))
    with suppress(WebSocketDisconnect, RuntimeError):
        await socket.send_text(text)


def _files_in(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, str]]:
    for each in folder.iterdir():
        if each.is_dir():
            yield from _files_in(each, f"{prefix}{each.name}/")
        elif each.name.endswith((".html", *_TYPES)):
            yield prefix + each.name, each.read_text(encoding="utf-8")
