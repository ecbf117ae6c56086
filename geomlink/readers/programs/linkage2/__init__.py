"""David Rector's Linkage: a ``.linkage2`` file.

``markup`` parses it into a ``drawing``, whose links make rigid ``bodies``. ``joints``
adds their slots and gears, and ``inputs`` what moves them. ``loose`` parts go,
``rounding`` is undone where it matters, and ``reading`` runs the result once, to name
its ``differences``.
"""

from geomlink.readers.programs.linkage2.reading import read

__all__ = ["read"]
