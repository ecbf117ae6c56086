"""Path synthesis that grows the linkage from a four-bar, a joint or a dyad at a time.

``chains`` are many linkages of dyads side by side, and ``motion`` moves them.
``matching`` and ``penalties`` say how bad each is, and ``refining`` lessens that.
``seeding`` makes the first, ``growth`` their children, and a ``generation`` picks among
them. The ``search`` goes by a ``plan``, and ends each size in ``finishing``.
"""
