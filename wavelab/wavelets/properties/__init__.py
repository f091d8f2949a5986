"""What the filters say of a wavelet: moments, smoothness and stability."""
