"""The folder that a command writes to, where nothing of the lecturer's is ever overwritten.

A record in the folder holds a digest of each file as it was written. Only a file that still has
that digest is replaced, and only by the same command: solutions never land on handouts.
"""

import contextlib
import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from wavelab.course._companions import companions
from wavelab.course._lessons import CourseError, read
from wavelab.course._plan import CONTINUED, kept

RECORD = ".wavelab-output.json"
UPDATED = "updated"  # the subfolder for the new version of a file that has been edited


def write_whole(path: Path, content: bytes) -> None:
    """Write a file so that an interruption leaves the old one or the new one, never half."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".") as scratch:
        draft = Path(scratch, path.name)
        draft.write_bytes(content)
        os.replace(draft, path)


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def claim(out: Path, kind: str, sources: Iterable[Path] = ()) -> dict[str, Any]:
    """The record of a folder that the command `kind` may write to."""
    if out.exists() and any(map(out.samefile, sources)):
        raise CourseError(f"{out} holds the source, which is never changed. Give another --out.")
    if not next(folder for folder in (out, *out.absolute().parents) if folder.exists()).is_dir():
        raise CourseError(f"{out} cannot be a folder: a file is in the way. Give another --out.")
    try:
        record = json.loads((out / RECORD).read_bytes())
        earlier, record["files"] = record["kind"], dict(record["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {"format": 1, "kind": kind, "files": {}}  # then every file is the lecturer's
    if earlier != kind:
        raise CourseError(f"{out} holds the output of 'wavelab {earlier}'. Give another --out.")
    return record


def save_record(out: Path, record: dict[str, Any]) -> None:
    write_whole(out / RECORD, json.dumps(record, indent=1).encode())


@contextlib.contextmanager
def output(out: Path, kind: str, sources: Iterable[Path]) -> Iterator[Path]:
    """An empty folder to fill. Its files go to `out` if all goes well, and none does otherwise."""
    record = claim(out, kind, sources)
    written = record["files"]
    with tempfile.TemporaryDirectory(prefix="wavelab-") as scratch:
        yield Path(scratch)
        drafts = (path for path in sorted(Path(scratch).rglob("*")) if path.is_file())
        files = {path.relative_to(scratch).as_posix(): path for path in drafts}
        edited = [name for name in files if name in written and in_the_way(out, name, written)]
        changed = [name for name in edited if digest(files[name]) != written[name]]
        targets = {name: draft for name, draft in files.items() if name not in edited}
        targets |= {f"{UPDATED}/{name}": files[name] for name in changed}
        if foreign := [name for name in targets if in_the_way(out, name, written)]:
            raise CourseError(
                f"nothing was written, because {out} holds work that wavelab did not write or that "
                f"has been changed since: {some(foreign)}. Move that away, or give another --out."
            )
        try:
            for name, draft in targets.items():
                write_whole(out / name, draft.read_bytes())
                written[name] = digest(draft)
            for name in edited:
                spare = f" The new version is {UPDATED}/{name}." * (name in changed)
                print(f"Kept your {name}.{spare}")
            _tidy(out, written, {*files, *targets})
        finally:
            save_record(out, record)


def _tidy(out: Path, written: dict[str, str], fresh: set[str]) -> None:
    """Remove the untouched files of earlier runs that have been superseded or are not needed."""
    stems = {Path(name).stem for name in fresh}
    inside = (name for name in written if (out / name).resolve().is_relative_to(out.resolve()))
    left = [name for name in inside if name not in fresh and (out / name).exists()]

    def remove(name: str) -> None:
        (out / name).unlink()
        del written[name]
        left.remove(name)

    superseded = {stem for stem, lessons in CONTINUED.items() if stems.issuperset(lessons)}
    for name in list(left):
        stem, edited = Path(name).stem, in_the_way(out, name, written)
        if stem in superseded and edited:
            print(kept(name, stem))
        elif not edited and (stem in superseded or name.removeprefix(f"{UPDATED}/") in fresh):
            remove(name)
    # A file that no lesson needs may hold answers. What a page needs is not known.
    if not any(name.endswith(".html") for name in left):
        needed = {path.as_posix() for path in _needed(out)}
        for name in [name for name in left if not name.endswith(".ipynb") and name not in needed]:
            if not in_the_way(out, name, written):
                remove(name)
    if left := [name for name in left if Path(name).stem not in superseded]:
        print(f"Still there from an earlier run: {some(left)}.")


def _needed(out: Path) -> Iterator[Path]:
    for lesson in out.glob("*.ipynb"):
        with contextlib.suppress(CourseError):
            yield from companions(read(lesson), out)


def in_the_way(out: Path, name: str, written: dict[str, str]) -> bool:
    target, folders = out / name, [out / folder for folder in Path(name).parents[:-1]]
    if any(path.is_symlink() for path in (target, *folders)) or any(map(Path.is_file, folders)):
        return True
    return target.exists() and not (target.is_file() and digest(target) == written.get(name))


def some(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + f" and {len(names) - 3} more" * (len(names) > 3)
