"""The files that were handed in, in folders and in zips, and whose each one is."""

import re
import shutil
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from wavelab.course._companions import hidden
from wavelab.course._lessons import CourseError

_DEEPEST = 3  # zips in zips, the outermost included
_MOODLE = re.compile(r"(?:^|/)(?P<name>[^/]+?)_(?P<id>\d+)_assignsubmission_")
_CANVAS = re.compile(r"(?:^|/)(?P<name>[^/_]+)_(?:late_)?(?P<id>\d{3,})_\d{3,}_", re.I)


class HandIn(NamedTuple):
    """A file under the name that it has in the table, and why it is unreadable if it is."""

    name: str
    path: Path
    problem: str = ""


@dataclass
class _Room:
    """What may still be unpacked."""

    files: int
    size: int
    limit: str


def _room_for_a_class() -> _Room:
    return _Room(20_000, 4 * 10**9, "20,000 files and 4 GB in all")


def _room_for_a_student() -> _Room:
    return _Room(2_000, 200 * 10**6, "2,000 files and 200 MB for a student's zip")


def collect(source: Path, scratch: Path, out: Path) -> list[HandIn]:
    """The files in a folder or a zip, or the one that is named. Zips are unpacked in `scratch`."""
    room = _room_for_a_class()
    if _is_zip(source.name) and source.is_file() and not _from_a_system(source.name):
        try:
            found = list(_unpack(source, scratch, [room]))
        except CourseError as error:
            raise CourseError(f"{source.name}: {error}") from None
        depth = 2
    else:
        root = source.parent if source.is_file() else source
        paths = [source] if source.is_file() else sorted(source.rglob("*"))
        # One student's folder from Moodle says whose it is only by its own name.
        root = root.parent if _MOODLE.search(root.name) else root
        ours = out.resolve() if out.resolve().is_relative_to(root) else None
        found = [
            HandIn(path.relative_to(root).as_posix(), path)
            for path in paths
            if path.is_file() and not hidden(path.relative_to(root)) and ours not in path.parents
        ]
        depth = 1
    return [inner for file in found for inner in _opened(file, scratch, [room], depth)]


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _opened(file: HandIn, scratch: Path, rooms: list[_Room], depth: int) -> list[HandIn]:
    """The file, or else the notebooks of the zip that it is."""
    if file.problem or not _is_zip(file.name):
        return [file]
    try:
        if depth > _DEEPEST:
            raise CourseError(f"zips lie more than {_DEEPEST} deep.")
        # A zip of the whole class that lies in the folder is not held to one student's share.
        if len(rooms) == 1 and not (depth == 1 and _holds_a_class(file)):
            rooms = [*rooms, _room_for_a_student()]
        found = [
            inner._replace(name=f"{file.name}/{inner.name}")
            for member in list(_unpack(file.path, scratch, rooms))
            for inner in _opened(member, scratch, rooms, depth + 1)
        ]
    except CourseError as error:
        return [file._replace(problem=str(error))]
    if len(rooms) > 1 and any(inner.name.endswith(".ipynb") for inner in found):
        found = [inner for inner in found if inner.name.endswith(".ipynb") or inner.problem]
    return found or [file._replace(problem="the zip is empty.")]


def _holds_a_class(file: HandIn) -> bool:
    with _archive(file.path) as archive:
        return not _from_a_system(file.name) and any(map(_from_a_system, archive.namelist()))


def _archive(path: Path) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(path)
    except Exception as error:  # whatever the damage leads to
        raise CourseError(f"the zip cannot be opened ({error}).") from None


def _unpack(path: Path, scratch: Path, rooms: list[_Room]) -> Iterator[HandIn]:
    """Write the files of a zip in a new folder: as plain files, and never above that folder."""
    with _archive(path) as archive:
        members = [(_name(info), info) for info in archive.infolist() if not info.is_dir()]
        members = [(name, info) for name, info in members if name.parts and not hidden(Path(name))]
        size = sum(info.file_size for _, info in members)  # zipfile reads no more than is declared
        for room in reversed(rooms):
            if len(members) > room.files or size > room.size:
                raise CourseError(f"the zip holds more than the limit of {room.limit}.")
        for room in rooms:
            room.files, room.size = room.files - len(members), room.size - size
        folder = scratch / str(len(list(scratch.iterdir())))
        folder.mkdir()
        for name, info in members:
            target, copies = folder / name, 1
            try:
                if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise ValueError("it is packed by an unusual method")
                if info.flag_bits & 1:
                    raise ValueError("it has a password")
                while target.exists():
                    copies += 1
                    target = target.with_name(f"{name.stem} ({copies}){name.suffix}")
                target.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(info) as packed, target.open("xb") as file:
                    shutil.copyfileobj(packed, file)
            except Exception as error:
                reason = getattr(error, "strerror", None) or error
                yield HandIn(str(name), target, f"it cannot be unpacked: {reason}.")
            else:
                yield HandIn(str(name.with_name(target.name)), target)


def _name(info: zipfile.ZipInfo) -> PurePosixPath:
    """A member's name, less whatever would lead out of a folder on any system."""
    name = info.filename
    if not info.flag_bits & 0x800:  # macOS writes UTF-8 and does not say so
        name = name.encode("cp437", "replace").decode("utf-8", "replace")
        name = info.filename if "\ufffd" in name else name
    parts = (re.sub(r'[<>:"|?*\0-\x1f]', "_", part) for part in re.split(r"[/\\]", name))
    return PurePosixPath(*(part for part in parts if part.strip(". ")))


def _from_a_system(name: str) -> re.Match[str] | None:
    return _MOODLE.search(name) or _CANVAS.search(name)


def student(name: str, lessons: Iterable[str]) -> tuple[str, str]:
    """The name and identifier in a file's name, or else what is left of it without its lesson."""
    if found := _from_a_system(name):
        return found["name"], found["id"]
    *folders, stem = re.sub(r"\.(zip|ipynb)(?=/|$)", "", name, flags=re.I).split("/")
    for lesson in sorted(filter(None, lessons), key=len, reverse=True):
        own = rf"(?<![^\W_]){re.escape(lesson)}(-Copy\d+| ?\(\d+\))?(?![^\W_])"
        stem = re.sub(own, "", stem)
    return "/".join(filter(None, [*folders, stem.strip(" _-.")])), ""
