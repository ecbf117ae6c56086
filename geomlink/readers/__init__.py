"""Other programs' files: tables, DXF and linkage programs' own, and what they hold.

A reader drops nothing in silence: what it leaves out or assumes, it notes.
"""
