"""The editor's state, and its answers to the page. One thread at a time works here."""

import base64
import traceback
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from geomlink.constructions.methods import METHODS
from geomlink.drawing.overlays.catalogue import OVERLAYS
from geomlink.editor import edits
from geomlink.editor.document.draft import Draft, collected_notes
from geomlink.editor.document.file import Document
from geomlink.editor.document.keys import keys_in
from geomlink.editor.document.opening import EMPTY
from geomlink.editor.edits.change import Change
from geomlink.editor.messages import Json, Message, as_pair, for_the_page
from geomlink.editor.search import NO_SEARCH, Search
from geomlink.editor.stance import Stance
from geomlink.editor.view import exports
from geomlink.editor.view.board import Board, extent_of_sketch
from geomlink.editor.view.frames import frame_of
from geomlink.editor.view.look import Look, look_in
from geomlink.errors import GeomlinkError, InputError, unknown
from geomlink.files.templates import text_of
from geomlink.loading import lesson, templates
from geomlink.model.mechanism import linkage_of
from geomlink.model.parameters.formulas import DEGREE

_KEPT = ("settings", "picture", "targets")
"""What the page leaves here, to have it back after a reload."""


@dataclass
class Window:
    """One page that is open."""

    look: Look | None = None
    board: Board = field(default_factory=Board)
    preview: Draft | None = None
    """The draft under a hand that has not let go yet."""
    revision: int = -1
    news: int = 0
    """How far it knows the document, and the search."""
    replies: list[Json] = field(default_factory=list)

    def say(self, text: str, *, is_refusal: bool = False) -> None:
        self.replies.append({"type": "said", "text": text, "isRefusal": is_refusal})


class Session:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.stance = Stance()
        self.search: Search | None = None
        self._news = 0
        self._kept: Json = {}

    def greeting(self) -> Json:
        return {
            "type": "hello",
            "kept": self._kept,
            "extent": self._extent(),
            "isEmpty": not (self.document.draft and self.document.draft.sketch),
            "templates": [[name, lesson(name)] for name in templates()],
            "overlays": ["paths", *OVERLAYS, "free-bodies"],
            "methods": [[name, method.title] for name, method in METHODS.items()],
            "exports": exports.choices(),
        }

    def watch(self) -> bool:
        """Look at the disk and at the search. True if the windows should be told."""
        before = self.document.revision, self._news
        self.document.watch()
        self._news += bool(self.search and self.search.poll())
        return before != (self.document.revision, self._news)

    def close(self) -> None:
        if self.search:
            self.search.close()

    def answer(self, window: Window, messages: Sequence[Message]) -> list[Json]:
        """Carry out all the messages, and then draw once."""
        shown = [each for each in messages if each.text("do") != "keep"]
        for message in messages:
            self._guarded(window, self._carry_out, message)
        if shown or window.revision != self.document.revision:
            self._guarded(window, self._show, shown[-1] if shown else Message({}))
        if window.news != self._news:
            window.news = self._news
            state = self.search.state() if self.search else NO_SEARCH
            window.replies.append({"type": "search", **state})
        replies, window.replies = window.replies, []
        numbers = [each.raw("id") for each in messages if type(each.raw("id")) is int]
        return [*replies, {"type": "done", "id": numbers[-1]}] if numbers else replies

    def _guarded(
        self, window: Window, work: Callable[[Window, Message], None], message: Message
    ) -> None:
        """No failure may end the session, which holds the unsaved work."""
        with collected_notes() as notes:
            try:
                work(window, message)
            except GeomlinkError as error:
                window.say(for_the_page(error), is_refusal=True)
            except Exception as error:
                traceback.print_exc()
                cause = f"{type(error).__name__}: {error}"
                window.say(f"geomlink failed here: {cause}", is_refusal=True)
        if message.text("do") in ("export", "save") and work != self._show:
            for note in notes:
                window.say(note)

    def _carry_out(self, window: Window, message: Message) -> None:
        document = self.document
        match action := message.text("do"):
            case "look":
                window.look = look_in(message)
            case "edit":
                self._edit(window, message)
            case "cancel":
                window.preview = None
            case "pose":
                self.stance = self._stance_for(message)
            case "undo" | "redo":
                document.go(-1 if action == "undo" else 1)
            case "save":
                document.save()
            case "settle":
                document.settle(keep_own=message.flag("mine"))
            case "start":
                name = message.text("template")
                text = text_of(name, "mechanism", files=False) if name else ""
                document.replace(text.encode() or EMPTY)
                self._start_afresh(window)
            case "export":
                self._export(window, message)
            case "search" | "stop" | "forget" | "take":
                self._synthesis(window, message)
            case "keep" if message.text("key") in _KEPT:
                self._kept[message.text("key")] = message.raw("value")
            case _:
                raise InputError(unknown("request", action, ()))

    @property
    def _draft(self) -> Draft:
        if self.document.draft is None:
            raise InputError(f"mend the file first, or undo: {self.document.fault}")
        return self.document.draft

    def _edit(self, window: Window, message: Message) -> None:
        """Each passing edit starts from the document, so that any may be dropped."""
        near, window.preview = window.preview, None
        pixel = window.look.pixel if window.look else self._draft.size / 1000
        is_passing = message.flag("passing")
        # What is kept is solved from nothing, as it will be when the file is opened.
        near = (near or self._draft) if is_passing else None
        change = Change(self._draft, self.stance, pixel=pixel, near=near)
        edits.apply(change, message.part("edit"))
        if is_passing:
            window.preview = change.finished()
        else:
            with collected_notes() as notes:
                self.document.take(change.finished())
            change.said += notes
        said = [*change.said, *self._if_out_of_reach(change.finished())]
        # Nothing said takes back what an earlier moment of a drag did.
        if said or near:
            window.say(" ".join(said))

    def _if_out_of_reach(self, draft: Draft) -> list[str]:
        if not (self.stance.shift and draft.working):
            return []
        subject = self.stance.subject(draft)
        wanted = draft.working.sketch_input + self.stance.shift
        if self.stance.by_driver or subject.at == wanted:
            return []
        there = subject.linkage.said(wanted)
        return [
            f"It no longer reaches {there}, so it stands at its limit, {subject.said}."
        ]

    def _stance_for(self, message: Message) -> Stance:
        draft, stance = self._draft, self.stance
        if draft.working is None or not ("value" in message or "hand" in message):
            return Stance()
        linkage = linkage_of(draft.working)
        name = message.text("driver")
        if "hand" in message:
            grip = max(message.number("grip"), 0.1)
            return stance.pulled(draft, name, message.point("hand"), grip)
        is_angle = linkage.drivers.get(name, linkage.driver).rotary
        at = message.number("value") * (DEGREE if is_angle else 1.0)
        if name:
            return stance.with_driver(draft, name, at)
        return Stance(at - linkage.sketch_input).reached(draft)

    def _start_afresh(self, window: Window) -> None:
        self.stance = Stance()
        window.replies.append({"type": "fit", "extent": self._extent()})

    def _extent(self) -> object:
        draft = self.document.draft or Document(self.document.path, EMPTY).draft
        frame = extent_of_sketch(draft or self._draft)
        return [as_pair(frame.low), as_pair(frame.high)]

    def _export(self, window: Window, message: Message) -> None:
        what, suffix = message.text("what"), message.text("suffix")
        if what == "mechanism":
            data, suffix = self.document.data, "toml"
        elif self._draft.working and window.look:
            subject = self.stance.subject(self._draft)
            data = exports.exported(what, suffix, subject, window.look)
        else:
            raise InputError("the linkage must move before it can be exported")
        ending = "" if what in ("drawing", "mechanism") else f"-{what}"
        name = f"{self.document.path.stem}{ending}.{suffix}"
        text = base64.b64encode(data).decode()
        window.replies.append({"type": "file", "name": name, "data": text})

    def _synthesis(self, window: Window, message: Message) -> None:
        self._news += 1
        if message.text("do") == "search":
            if self.search and self.search.is_running:
                raise InputError("a search is running; stop it first")
            self.close()
            self.search = Search(message, self._draft)
        elif message.text("do") == "stop" and self.search:
            self.search.stop()
        elif message.text("do") == "forget":
            self.close()
            self.search = None
        elif self.search and 0 <= message.number("index") < len(self.search.results):
            text = self.search.results[int(message.number("index"))].text
            # The file keeps its name, and its comments.
            name = (
                {"name": self._draft.outline.name} if self._draft.outline.name else {}
            )
            self.document.take(self._draft.changed(keys_in(text) | name))
            self._start_afresh(window)

    def _show(self, window: Window, message: Message) -> None:
        document = self.document
        if window.revision != document.revision:
            window.revision, window.preview = document.revision, None
            window.replies.append({"type": "document", **_state_of(document)})
        draft = window.preview or document.draft
        if draft and window.look:
            is_passing = message.flag("passing")
            shown = frame_of(
                draft, self.stance, window.look, window.board, is_passing=is_passing
            )
            window.replies.append({"type": "frame", **shown})


def _state_of(document: Document) -> Json:
    return {
        "file": document.path.name,
        "name": document.draft.outline.name if document.draft else "",
        "text": document.text,
        "fault": document.fault,
        "isSaved": document.is_saved,
        "hasChanges": document.has_changes,
        "hasClash": document.clash is not None,
        "canUndo": document.can_go(-1),
        "canRedo": document.can_go(1),
    }
