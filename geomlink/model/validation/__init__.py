"""Checks that a mechanism's fields have the right types, and name things that exist.

Each kind of element has a file. ``fields`` calls them in order, with a ``Scope``.
"""

from geomlink.model.validation.fields import checked, checked_unfinished
from geomlink.model.validation.lengths import checked_lengths, length_ends
from geomlink.model.validation.scope import link_name

__all__ = [
    "checked",
    "checked_lengths",
    "checked_unfinished",
    "length_ends",
    "link_name",
]
