"""The numeric kernel: structure, group solvers, the circuit, motion and curvature."""
