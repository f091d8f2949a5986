"""Projections, the bounds on their error, and the choice of a wavelet."""
