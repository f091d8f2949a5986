"""The folder that a command writes to, where nothing of the lecturer's is ever overwritten.

A record in the folder holds a digest of each file as it was written. Only a file that still has
that digest is replaced, and only by the same command: solutions never land on handouts.
"""

import contextlib
import hashlib
import json
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from wavelab.course._lessons import CourseError
from wavelab.course._workspace import write_whole

RECORD = ".wavelab-output.json"


@contextlib.contextmanager
def output(out: Path, kind: str, sources: Iterable[Path]) -> Iterator[Path]:
    """An empty folder to fill. Its files go to `out` if all goes well, and none does otherwise."""
    if out.exists() and any(map(out.samefile, sources)):
        raise CourseError(f"{out} holds the source, which is never changed. Give another --out.")
    if not next(folder for folder in (out, *out.absolute().parents) if folder.exists()).is_dir():
        raise CourseError(f"{out} cannot be a folder: a file is in the way. Give another --out.")
    record = _read_record(out, kind)
    # An edited file is found now, and not at the end of a long run.
    _refuse(out, [name for name in record if _in_the_way(out, name, record)])
    with tempfile.TemporaryDirectory(prefix="wavelab-") as scratch:
        yield Path(scratch)
        drafts = (path for path in sorted(Path(scratch).rglob("*")) if path.is_file())
        files = {path.relative_to(scratch).as_posix(): path for path in drafts}
        _refuse(out, [name for name in files if _in_the_way(out, name, record)])
        try:
            for name, draft in files.items():
                write_whole(out / name, draft.read_bytes())
                record[name] = _digest(draft)
        finally:
            text = json.dumps({"format": 1, "kind": kind, "files": record}, indent=1)
            write_whole(out / RECORD, text.encode())
    if left := [name for name in record if name not in files and (out / name).exists()]:
        print(f"Still there from an earlier run: {_some(left)}.")


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _read_record(out: Path, kind: str) -> dict[str, str]:
    try:
        record = json.loads((out / RECORD).read_bytes())
        earlier, files = record["kind"], dict(record["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}  # without a record, every file is the lecturer's
    if earlier != kind:
        raise CourseError(f"{out} holds the output of 'wavelab {earlier}'. Give another --out.")
    return files


def _in_the_way(out: Path, name: str, record: dict[str, str]) -> bool:
    target, folders = out / name, [out / folder for folder in Path(name).parents[:-1]]
    if any(path.is_symlink() for path in (target, *folders)) or any(map(Path.is_file, folders)):
        return True
    return target.exists() and not (target.is_file() and _digest(target) == record.get(name))


def _refuse(out: Path, names: Sequence[str]) -> None:
    if names:
        raise CourseError(
            f"nothing was written, because {out} holds work that wavelab did not write or that "
            f"has been changed since: {_some(names)}. Move that away, or give another --out."
        )


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:3]) + f" and {len(names) - 3} more" * (len(names) > 3)
