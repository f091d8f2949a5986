"""The filter-bank step repeated on both channels: the packet tree and its bases."""
