"""Why a draft does not move yet, in words and as marks on its links."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from geomlink.caching import remembered
from geomlink.editor.document.draft import Draft
from geomlink.editor.document.freedom import Freedom
from geomlink.errors import InputError, listing
from geomlink.kinematics.chain import chain_of
from geomlink.kinematics.search import UnclosedError, nearest
from geomlink.model.mechanism import linkage_of

Mark = Literal["free", "locked", "open"]
"""``open`` is for the links of a loop that cannot close."""


@dataclass(frozen=True)
class Diagnosis:
    text: str
    marks: Mapping[str, Mark] = field(default_factory=dict)
    cranks: Sequence[str] = ()
    """The links of which any one, as the driver, would finish it."""


@remembered
def diagnosis_of(draft: Draft) -> Diagnosis:
    if not draft.sketch:
        return Diagnosis(
            "Place a fixed pivot and draw bars from it, or choose a template under New."
        )
    if not draft.moving_links:
        return Diagnosis("Now draw a bar from one point to another.")
    if open_loop := _open_loop(draft):
        return Diagnosis(_sentence(draft.refusal), dict.fromkeys(open_loop, "open"))
    freedom = Freedom(draft)
    marks: dict[str, Mark] = dict.fromkeys(freedom.free_links, "free")
    marks |= dict.fromkeys(freedom.locked_links, "locked")
    cranks = []
    if freedom.left == 1:
        pivoted = {link for point in draft.fixed for link in draft.links_with(point)}
        turning = [link for link in pivoted if len(draft.outline.links[link]) > 1]
        cranks = [link for link in freedom.free_links if link in turning]
    return Diagnosis(_what_is_missing(draft, freedom), marks, cranks)


def _what_is_missing(draft: Draft, freedom: Freedom) -> str:
    riders = {slider.point for slider in draft.outline.sliders}
    alone = [p for p in draft.sketch if not draft.links_with(p) and p not in riders]
    free, locked = freedom.free_links, freedom.locked_links
    if not draft.fixed:
        return "Nothing is fixed yet. Make one of the points a fixed pivot."
    if alone:
        return f"No link holds {listing(alone, 'or')}. Draw a bar there, or delete it."
    if freedom.mobility == 1 and not draft.drivers:
        return "It can move in one way. Choose its driver, or draw on."
    if freedom.left:
        ways = "one way" if freedom.left == 1 else f"{freedom.left} ways"
        said = f"{listing(free, most=5)} can still move freely, in {ways}."
        return f"{said} Add a bar, a pivot, a slider or a driver."
    if locked:
        said = f"{listing(locked, most=5)} cannot move."
        return f"{said} Delete a bar, or free a pivot."
    return _sentence(draft.refusal)


def _open_loop(draft: Draft) -> Sequence[str]:
    """Links whose stated lengths do not reach, where there is no link too many."""
    if draft.mechanism is None:
        return ()
    linkage = linkage_of(draft.mechanism)
    try:
        nearest(chain_of(linkage), linkage.sketch_input, linkage.sketch)
    except UnclosedError as error:
        return [
            link for link in error.links if link in linkage.links and error.miss > 0
        ]
    except InputError:
        pass
    return ()


def _sentence(refusal: str) -> str:
    """Without the key that it begins with, since the user may never see the file."""
    words = refusal.removeprefix("links: ").removeprefix("lengths: ")
    return f"{words[:1].upper() if words.startswith('the ') else words[:1]}{words[1:]}."
