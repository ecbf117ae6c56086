"""Serving the page to its owner alone, and carrying its messages to the session."""
