"""Listening on this machine alone, until Ctrl-C."""

import asyncio
import gc
import secrets
import signal
import socket
from collections.abc import Callable
from contextlib import suppress

import uvicorn

from geomlink import limits
from geomlink.editor.server.application import Editor
from geomlink.editor.server.guard import HOST, Guard
from geomlink.editor.session import Session
from geomlink.errors import InputError


def serve(session: Session, port: int, announce: Callable[[str], None]) -> None:
    """``announce`` gets the address, once requests to it are accepted."""
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        cause = (error.strerror or "").partition(" (")[0]
        raise InputError(f"`port` {port}: {cause}; 0 takes a free one") from None
    port = listener.getsockname()[1]
    secret = secrets.token_urlsafe(24)
    editor = Editor(session, secret)
    config = uvicorn.Config(
        Guard(editor.app, secret, port),
        ws="websockets-sansio",
        ws_max_size=limits.MESSAGE_BYTES,
        # On one machine, packing a message takes longer than sending it.
        ws_per_message_deflate=False,
        lifespan="off",
        proxy_headers=False,
        server_header=False,
        # A log of requests would show the secret.
        access_log=False,
        log_level="error",
        timeout_graceful_shutdown=2,
    )

    async def run() -> None:
        async with editor.watching():
            announce(f"http://{HOST}:{port}/?key={secret}")
            await uvicorn.Server(config).serve([listener])

    # After its shutdown uvicorn raises the signal again, and either must end up here.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Each drag leaves garbage. Little is young at a time, and the modules never die.
    gc.freeze()
    gc.set_threshold(5_000)
    with listener, suppress(KeyboardInterrupt):
        asyncio.run(run())
