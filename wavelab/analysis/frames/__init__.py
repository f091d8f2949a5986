"""Generalized Haar frames, and the periods that they find."""
