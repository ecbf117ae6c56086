"""Linkages whose traced point passes through given points."""
