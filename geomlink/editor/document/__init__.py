"""What is edited: the ``file`` with its history, its ``keys``, and their ``draft``.

A draft need not be a mechanism yet. ``freedom`` and ``diagnosis`` tell what it lacks.
"""
