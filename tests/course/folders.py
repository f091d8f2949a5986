"""What the tests of the lecturer's commands share."""

import os

# Running all the shipped lessons takes minutes, so the tests take a sample unless this is set.
EVERY_LESSON = os.environ.get("WAVELAB_ALL_LESSONS") == "1"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
