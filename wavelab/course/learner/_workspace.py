"""The learner's own folder of lessons: filled once, kept up to date, never overwritten.

A record in the folder holds a digest of each notebook as it was delivered. A notebook that
still has that digest is untouched, and only such a notebook is ever replaced or removed.
"""

import hashlib
import json
import re
from pathlib import Path

from wavelab.course._lessons import CourseError, read, tags
from wavelab.course._output import RECORD as OUTPUT_RECORD
from wavelab.course._output import UPDATED, write_whole
from wavelab.course._plan import kept

RECORD = ".wavelab.json"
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


def holds_handouts(folder: Path) -> bool:
    """Whether the folder is a lecturer's, to be opened as it is and given none of our lessons."""
    if (folder / OUTPUT_RECORD).exists():
        return True
    return not (folder / RECORD).exists() and any(map(_is_handout, folder.glob("*.ipynb")))


def _is_handout(path: Path, marked_only: bool = False) -> bool:
    """Handouts say that they are. Older ones are known by their checks without solutions."""
    try:
        notebook = read(path)
    except CourseError:
        return False
    found = {tag for cell in notebook.cells for tag in tags(cell)}
    unmarked = "check" in found and "solution" not in found and not marked_only
    return unmarked or "wavelab" in notebook.metadata


def _linked_from_below(content: bytes) -> bytes:
    """A lesson whose links to its neighbours hold in a subfolder."""
    return re.sub(rb"\]\((?=[\w-]+\.ipynb)", b"](../", content)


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

    lessons = sorted(source.glob("*.ipynb"))
    for lesson in lessons:
        content, spare = lesson.read_bytes(), f"{UPDATED}/{lesson.name}"
        # A handout under a lesson's name is not offered that lesson's solutions.
        if place(lesson.name, content) or _is_handout(folder / lesson.name, marked_only=True):
            continue
        moved = _linked_from_below(content)
        if not {_digest(content), _digest(moved)} & {record.get(lesson.name), record.get(spare)}:
            where = f"The new version is {spare}." if place(spare, moved) else ""
            notes.append(f"Kept your {lesson.name}. {where}".strip())
    names = {lesson.name for lesson in lessons}
    for name in [name for name in record if name.removeprefix(f"{UPDATED}/") not in names]:
        file, delivered = folder / name, record.pop(name)
        if not (file.is_file() and re.fullmatch(rf"({UPDATED}/)?[\w -]+\.ipynb", name)):
            continue
        if not file.is_symlink() and _digest(file.read_bytes()) == delivered:
            file.unlink()
        else:
            notes.append(kept(name, file.stem))
    if record != before:
        text = json.dumps({"format": _FORMAT, "delivered": record}, indent=1)
        write_whole(folder / RECORD, text.encode())
    return [f"Copied {written} lesson{'s' * (written > 1)}."] * bool(written) + notes
