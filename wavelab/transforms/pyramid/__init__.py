"""The filter-bank step repeated on the averages: the fast and the stationary transform."""
