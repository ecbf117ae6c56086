"""The files of other linkage programs: Linkage, Pyslvs and pylinkage.

``formats`` tells them apart, and each has a folder whose ``reading`` has ``read``.
"""
