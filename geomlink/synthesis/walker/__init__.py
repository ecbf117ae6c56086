"""Copies of a leg on one crankshaft, as one mechanism.

legs.py says where each copy stands, joints.py copies what makes it move, forces.py
what acts on it, and design.py puts the whole together and checks it.
"""
