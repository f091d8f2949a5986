"""Keeping the large coefficients: thresholds, denoising and compression."""
