"""Yuan Chang's Pyslvs: a ``project`` in YAML, or its ``expression`` alone.

Either gives a list of joints, from which ``reading`` makes the mechanism.
"""
