"""The description of a mechanism, and its file."""
