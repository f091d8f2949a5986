"""Haar's averages and differences: sweeps, step functions, and the generalized Haar transform."""
