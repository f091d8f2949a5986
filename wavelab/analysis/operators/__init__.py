"""Operators and differential equations in a wavelet basis."""
