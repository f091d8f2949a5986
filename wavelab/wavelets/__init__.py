"""What a wavelet is: its families, point values and properties."""
