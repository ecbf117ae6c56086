"""Plane geometry on complex numbers: the point (x, y) is x + iy, and y is up."""
