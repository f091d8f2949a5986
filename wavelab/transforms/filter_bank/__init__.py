"""One step of the two-channel filter bank, and what it does at the ends of a signal."""
