"""Constructions, and people's own drawings, held against the kernel."""
