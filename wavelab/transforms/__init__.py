"""The transforms: sweeps, filter bank, pyramid, packets, continuous, generalized Haar."""
