"""YAML as lists, tables and text, made from the parser's events.

None of PyYAML's constructors runs, so no tag can build an object. Scalars stay text,
since YAML 1.1 takes a link named ``on`` for a boolean, and ``1e-05`` for no number.
"""

from dataclasses import dataclass, field

import yaml

from geomlink import limits
from geomlink.errors import InputError
from geomlink.model.values import quoted

_PLAIN = ("str", "int", "float", "bool", "null", "seq", "map", "set", "python/tuple")
_TAGS = {None, "!", *(f"tag:yaml.org,2002:{name}" for name in _PLAIN)}
# No file within the limit on its size has more without aliases.
_MOST_VALUES = limits.TEXT_BYTES // 2


@dataclass
class _Node:
    value: object = None
    size: int = 1
    """How many values it has, with each alias written out."""
    depth: int = 0


@dataclass
class _Open:
    """A list or table whose end is still to come."""

    anchor: str | None = None
    items: list[_Node] = field(default_factory=list)


def parse(text: str) -> object:
    """
    >>> parse("{a: &x !!python/tuple [1, on], b: *x}")
    {'a': ['1', 'on'], 'b': ['1', 'on']}
    """
    try:
        documents = _documents(text)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise InputError(
            f"line {line}: the YAML is broken or cut short: {error.problem}"
        ) from None
    except (yaml.YAMLError, UnicodeError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"this is not YAML: {cause}") from None
    if len(documents) > 1:
        raise InputError("it holds several YAML documents; keep one")
    return documents[0].value if documents else None


def _documents(text: str) -> list[_Node]:
    stack = [_Open()]
    anchors: dict[str | None, _Node] = {}
    for event in yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)):
        if (tag := getattr(event, "tag", None)) not in _TAGS:
            raise InputError(
                f"the YAML tag {quoted(tag)} is refused: only data is read"
            )
        if isinstance(event, yaml.CollectionStartEvent):
            limits.within(len(stack), limits.NESTING, "the nesting of the YAML")
            stack.append(_Open(event.anchor))
            continue
        if isinstance(event, yaml.ScalarEvent):
            node = anchors[event.anchor] = _Node(event.value)
        elif isinstance(event, yaml.CollectionEndEvent):
            ended = stack.pop()
            is_table = isinstance(event, yaml.MappingEndEvent)
            node = anchors[ended.anchor] = _closed(ended.items, is_table=is_table)
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise InputError(f"the YAML alias {quoted(event.anchor)} has no value")
            node = anchors[event.anchor]
        else:
            continue
        stack[-1].items.append(node)
    return stack[0].items


def _closed(items: list[_Node], *, is_table: bool) -> _Node:
    size = 1 + sum(item.size for item in items)
    depth = 1 + max((item.depth for item in items), default=0)
    limits.within(size, _MOST_VALUES, "the YAML's values, with its aliases expanded")
    limits.within(depth, limits.NESTING, "the nesting of the YAML")
    found = [item.value for item in items]
    if not is_table:
        return _Node(found, size, depth)
    keys: dict[str, object] = {}
    for key, value in zip(found[::2], found[1::2], strict=True):
        # Only the data of a synthesis has other keys.
        if isinstance(key, str):
            if key in keys:
                raise InputError(f"the key {quoted(key)} is given twice")
            keys[key] = value
    return _Node(keys, size, depth)
