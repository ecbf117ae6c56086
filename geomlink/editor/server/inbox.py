"""The messages that wait while the last ones are being answered."""

import asyncio

from geomlink.editor.messages import Message
from geomlink.errors import InputError

_MOST_WAITING = 500


class Inbox:
    """A stale message is dropped, so a slow drawing never falls behind the hand."""

    def __init__(self) -> None:
        self._waiting: list[Message] = []
        self._rung = asyncio.Event()
        self._is_closed = False

    def put(self, message: Message) -> None:
        waiting = self._waiting
        # Passing messages of different kinds alternate when a drag zooms or plays.
        for index in reversed(range(len(waiting))):
            if not waiting[index].flag("passing"):
                break
            if waiting[index].text("do") == message.text("do"):
                del waiting[index]
        if len(waiting) >= _MOST_WAITING:
            raise InputError("too many requests are waiting")
        waiting.append(message)
        self.ring()

    def ring(self) -> None:
        """Something has changed, though no message came."""
        self._rung.set()

    def close(self) -> None:
        self._is_closed = True
        self.ring()

    async def taken(self) -> list[Message] | None:
        """All that wait. None once it is closed and empty."""
        if self._is_closed and not self._waiting:
            return None
        await self._rung.wait()
        if not self._is_closed:
            self._rung.clear()
        waiting, self._waiting = self._waiting, []
        return waiting
