"""Wavelets for the continuous transform."""
