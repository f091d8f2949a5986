"""The progress bar of the library's long computations."""

from typing import Any

from tqdm import tqdm


class Progress(tqdm):
    """Shows after two seconds, and leaves no trace. It starts no thread: a browser has none."""

    monitor_interval = 0

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, delay=2, leave=False, miniters=1, **options)
