"""A session without a browser, and the messages that a page would send it."""

import geomlink
from geomlink.editor.document.opening import opened
from geomlink.editor.messages import Message, as_pair
from geomlink.editor.session import Session, Window


def spot(place):
    """A point's name, a place, or a link with a place on it."""
    if isinstance(place, str):
        return {"point": place}
    link, at = place if isinstance(place, tuple) else (None, place)
    return {"link": link, "at": as_pair(at)}


class Desk:
    """Without `drawn`, no window looks on, and a pixel is a thousandth of the size."""

    def __init__(self, source, *, drawn=False):
        self.document = opened(str(source))
        self.session, self.window = Session(self.document), Window()
        self.pixel = self.draft.size / 1000
        self.send("cancel")
        if drawn:
            low, high = [-2500 * self.pixel] * 2, [2500 * self.pixel] * 2
            self.send("look", low=low, high=high, pixel=self.pixel, show=["paths"])

    @property
    def draft(self):
        return self.window.preview or self.document.draft

    @property
    def shown(self):
        draft = self.draft
        return self.session.stance.subject(draft).pose if draft.working else draft.pose

    def ask(self, do, **rest):
        """What is refused, if anything. All that is said is kept in `said`."""
        replies = self.session.answer(self.window, [Message({"do": do, **rest})])
        said = [each for each in replies if each["type"] == "said"]
        self.said = " ".join(each["text"] for each in said)
        assert "geomlink failed here" not in self.said
        return " ".join(each["text"] for each in said if each["isRefusal"])

    def send(self, do, **rest):
        refusal = self.ask(do, **rest)
        assert not refusal, refusal

    def edit(self, kind, *places, passing=False, **rest):
        edit = {"kind": kind, "spots": [spot(each) for each in places], **rest}
        self.send("edit", edit=edit, passing=passing)

    def refusal(self, kind, *places, **rest):
        before = self.document.data
        edit = {"kind": kind, "spots": [spot(each) for each in places], **rest}
        refusal = self.ask("edit", edit=edit)
        assert self.document.data == before
        return refusal

    def move(self, point, to, *, passing=False):
        self.edit("move", point=point, to=as_pair(to), passing=passing)

    def length(self, first, second, value):
        self.edit("length", **{"from": first, "to": second, "value": str(value)})

    def saved(self):
        self.send("save")
        return geomlink.load(self.document.path)
