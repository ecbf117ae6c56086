"""Pyslvs's expression: ``M[J[R, color[Green], P[0, 0], L[ground, L1]], ...]``."""

import re
from dataclasses import dataclass

from geomlink import limits
from geomlink.errors import InputError
from geomlink.model import values

_COMMENT = re.compile(r"#.*")
_BLOCK_OR_COMMENT = re.compile(r"#\[(?s:.*?)#\].*|#.*")
_START = re.compile(r"\s*M\s*\[")
_END = re.compile(r"\s*\]")
_NUMBER = r"[-+]?+(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+"
_JOINT = re.compile(
    rf"""
    ~ J~\[ ~ (?P<kind>RP|R|P) ~ ,
    (?: ~ A~\[ ~ (?P<angle>{_NUMBER}) ~ \] ~ , )?
    (?: ~ color~\[ [^][]*+ \] ~ , )?
    ~ P~\[ ~ (?P<x>{_NUMBER}) ~ , ~ (?P<y>{_NUMBER}) ~ \] ~ ,
    ~ L~\[ (?P<links> (?: ~ \w++ ~ (?: , | (?=\]) ) )*+ ) ~ \]
    ~ \] ~ (?: , | (?=\]) )
    """.replace("~", r"\s*+"),
    re.VERBOSE,
)


@dataclass(frozen=True)
class Joint:
    """A pin, ``R``; or a slider, ``P`` or ``RP``, whose slot is in its first link."""

    kind: str
    at: complex
    links: tuple[str, ...]
    degrees: float = 0.0
    """The slot's direction as drawn."""


def is_expression(text: str) -> bool:
    return bool(_START.match(_without_comments(text)))


def joints_in(text: str) -> list[Joint]:
    """
    >>> joints_in("M[J[RP, A[90], P[0, 2e1], L[lever, crank]]]  # a shaper's block")
    [Joint(kind='RP', at=20j, links=('lever', 'crank'), degrees=90.0)]
    """
    text = _without_comments(text)
    found = _START.match(text)
    if not found:
        raise InputError("the mechanism's expression does not begin with M[")
    joints: list[Joint] = []
    while not (end := _END.match(text, found.end())):
        rest = found.end()
        found = _JOINT.match(text, rest)
        if not found:
            raise InputError(_fault(len(joints), text[rest:]))
        joints.append(_joint(found, f"joint {len(joints)}"))
        limits.within(len(joints), limits.POINTS, "joints")
    if more := text[end.end() :].strip():
        raise InputError(f"the expression is followed by {values.quoted(more)}")
    return joints


def _without_comments(text: str) -> str:
    # Past the last end of a block, seeking one for each "#[" would take quadratic time.
    head, end, tail = text.rpartition("#]")
    last_line, _, tail = tail.partition("\n") if end else ("", "", tail)
    head = _BLOCK_OR_COMMENT.sub("", head + end + last_line)
    return f"{head}\n{_COMMENT.sub('', tail)}"


def _joint(found: re.Match[str], where: str) -> Joint:
    x, y, degrees = (
        values.number(float(found[key] or 0), where) for key in ("x", "y", "angle")
    )
    links = tuple(re.findall(r"\w+", found["links"]))
    return Joint(found["kind"], complex(x, y), links, degrees)


def _fault(number: int, rest: str) -> str:
    # With the bracket of M, a whole expression closes one more than the rest opens.
    if rest.count("]") <= rest.count("[") and not re.search(r"\]\s*\]\s*\]\s*$", rest):
        return f"the expression is cut short, at or after joint {number}"
    return (
        f"joint {number}: expected one like J[R, P[0, 0], L[ground, L1]], "
        f"not {values.quoted(' '.join(rest[:200].split()))}"
    )
