"""Inverse dynamics: the effort and the reactions that a given motion needs."""
