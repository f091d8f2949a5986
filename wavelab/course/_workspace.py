"""The learner's own folder of lessons: filled once, kept up to date, never overwritten.

A record in the folder holds a digest of each notebook as it was delivered. A notebook that
still has that digest is untouched, and only such a notebook is ever replaced.
"""

import hashlib
import json
import os
import tempfile
from pathlib import Path

RECORD = ".wavelab.json"
UPDATED = "updated"
_FORMAT = 1


def _digest(content: bytes) -> str:
    """A digest that ignores only what Jupyter rewrites when it opens and saves a notebook."""
    try:
        notebook = json.loads(content)
        for key in ("kernelspec", "language_info"):
            notebook["metadata"].pop(key, None)
        for cell in notebook["cells"]:
            cell["metadata"].pop("trusted", None)
        content = json.dumps(notebook, sort_keys=True).encode()
    except (ValueError, KeyError, TypeError, AttributeError):
        pass  # not a notebook any more, so its bytes decide
    return hashlib.sha256(content).hexdigest()


def _read_record(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / RECORD).read_bytes())["delivered"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}  # without a record, whatever differs from the shipped lesson is the learner's


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that an interruption leaves the old one or the new one, never half."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".") as scratch:
        draft = Path(scratch, path.name)
        draft.write_bytes(content)
        os.replace(draft, path)


def deliver(source: Path, folder: Path) -> list[str]:
    """Bring the lessons of `source` into `folder`, and return what to tell the learner."""
    if folder.exists() and folder.samefile(source):
        return []
    record = _read_record(folder)
    before = dict(record)
    written, notes = 0, []

    def place(name: str, content: bytes) -> bool:
        nonlocal written
        target, new = folder / name, _digest(content)
        present = _digest(target.read_bytes()) if target.is_file() else None
        if present != new:
            untouched = present is not None and present == record.get(name)
            if target.is_symlink() or (target.exists() and not untouched):
                return False
            write_whole(target, content)
            written += 1
        record[name] = new
        return True

    for lesson in sorted(source.glob("*.ipynb")):
        content, spare = lesson.read_bytes(), f"{UPDATED}/{lesson.name}"
        if place(lesson.name, content):
            continue
        if _digest(content) not in (record.get(lesson.name), record.get(spare)):
            where = f"The new version is {spare}." if place(spare, content) else ""
            notes.append(f"Kept your {lesson.name}. {where}".strip())
    if record != before:
        text = json.dumps({"format": _FORMAT, "delivered": record}, indent=1)
        write_whole(folder / RECORD, text.encode())
    return [f"Copied {written} lesson{'s' * (written > 1)}."] * bool(written) + notes
