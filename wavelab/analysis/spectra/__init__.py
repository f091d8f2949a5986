"""What stands out from noise in a continuous transform, in one signal or between two."""
