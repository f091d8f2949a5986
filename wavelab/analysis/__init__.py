"""What transforms are for: error bounds, frames, periodicity, compression, denoising, operators."""
