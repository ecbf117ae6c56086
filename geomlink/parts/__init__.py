"""Flat parts to cut: their outlines, their stacking and their masses."""
