"""Mechanisms, sheets and styles that ship with geomlink, as data."""
