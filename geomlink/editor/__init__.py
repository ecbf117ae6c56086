"""The editor in the browser. Python keeps the document, solves it and draws it.

``document`` is the file and what it says so far, ``edits`` change that, and ``view``
turns it into what the page shows. A ``session`` answers the page's ``messages`` with
those three, through the ``server``. The ``page`` only shows, and reports the hand.
"""
