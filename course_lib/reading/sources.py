"""From a path, a folder, an archive or an upload to named bytes, and from those to grids."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import Any

from course_lib.reading import archives, encodings, text, workbooks
from course_lib.reading.grid import MOST_BYTES, Grid, Log, Options, RowCount, check_bytes
from course_lib.support import checks

SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".prn", ".xls", ".xlsx", ".xlsm")
HIDDEN = re.compile(r"(?:^|/)(?:\.[^./]|~\$|__MACOSX/)")
LEAFLET = re.compile(r"(?:^|/)(?:read_?me|licen[cs]e)\.txt$", re.IGNORECASE)
MOST_LAYERS = 3  # of archives within archives


@dataclass(frozen=True)
class File:
    name: str
    content: bytes

    def grid(self, options: Options, log: Log, *counts: RowCount) -> Grid:
        """Its cells. The last of `counts` picks the delimiter, and the first to fit the sheet."""
        if workbooks.is_workbook(self.content):  # by content: many an .xls is really text
            return workbooks.grid(self.content, options.sheet, log, counts)
        if options.sheet is not None:
            raise ValueError("This is a text file, which has no sheets. Leave out sheet=.")
        return text.grid(encodings.decode(self.content, options.encoding, log), log, counts[-1])


def files(source: Any, log: Log) -> tuple[list[File], bool]:
    """The unpacked files of a source, and whether they are a folder with one file a series."""
    on_disk = isinstance(source, str | os.PathLike)
    found = _on_disk(source, log) if on_disk else _in_memory(source)
    for _ in range(MOST_LAYERS):
        found = _unpacked(found, log)
    return found, len(found) > 1 or (on_disk and Path(source).expanduser().is_dir())


@contextmanager
def naming(name: str, log: Log) -> Iterator[None]:
    """Start any error with the file's name, and end it with any doubt about its encoding."""
    try:
        yield
    except ValueError as error:
        causes = [doubt for doubt in log.doubts if "encoding=" in doubt]
        raise ValueError(" ".join([f"{name}: {error}", *causes])) from None


def _in_memory(source: Any) -> list[File]:
    if isinstance(source, bytes | bytearray | memoryview):
        source = {"name": "The data", "content": source}
    elif hasattr(source, "read"):
        name = Path(str(getattr(source, "name", "The data"))).name
        content = source.read(MOST_BYTES + 1)
        source = {"name": name, "content": content}
    uploads = getattr(source, "value", source)  # ipywidgets.FileUpload, its value, or one item
    if isinstance(uploads, Mapping):
        uploads = _listed(uploads)
    if not isinstance(uploads, list | tuple) or not all(
        isinstance(item, Mapping) and {"name", "content"} <= set(item) for item in uploads
    ):
        raise ValueError(
            "source must be the path of a file or folder, an upload widget, an open file or "
            f"bytes, not {type(source).__name__}."
        )
    if not uploads:
        raise ValueError("Nothing has been uploaded yet. Choose a file, then run this cell again.")
    check_bytes(sum(len(item["content"]) for item in uploads))
    named = ((item["name"], item["content"]) for item in uploads)
    return [File(name, c.encode() if isinstance(c, str) else bytes(c)) for name, c in named]


def _listed(upload: Mapping[str, Any]) -> list[Any]:
    """The items of a dict. ipywidgets 7 keeps them by file name, and each name in "metadata"."""
    by_name = all(isinstance(item, Mapping) for item in upload.values())
    return [
        {**item["metadata"], **item} if isinstance(item.get("metadata"), Mapping) else item
        for item in (upload.values() if by_name else [upload])
    ]


def _on_disk(source: str | os.PathLike[str], log: Log) -> list[File]:
    if str(source).startswith(("http://", "https://")):
        raise ValueError("Addresses are not opened. Download the file, and give its path.")
    if not str(source).strip() or "\n" in str(source):
        raise ValueError("That is not a path. To read text itself, pass io.StringIO(text).")
    path, shown = Path(source).expanduser(), checks.show(str(source))
    if not path.is_file() and not path.is_dir():
        raise ValueError(f"There is no file or folder {shown}. Check the path.")
    try:
        paths = [path]
        if path.is_dir():
            names = [p.name if p.is_file() else f"{p.name}/" for p in path.iterdir()]
            paths = [path / name for name in _tables(names, f"The folder {shown}", log)]
        check_bytes(sum(p.stat().st_size for p in paths))
        return [File(p.name, p.read_bytes()) for p in paths]
    except OSError as error:
        raise ValueError(f"{error.filename} cannot be read: {error.strerror}.") from None


def _tables(names: Iterable[str], place: str, log: Log) -> list[str]:
    """Those names in a folder or an archive that are tables' names."""
    visible = {name for name in names if not HIDDEN.search(name) and not LEAFLET.search(name)}
    # An archive beside tables is most often the one that they were unpacked from.
    tables = {
        name
        for name in visible
        if (inner := archives.inner_name(name)).lower().endswith(SUFFIXES)
        and (inner == name or inner not in visible)
    } or {name for name in visible if name.lower().endswith((".zip", *archives.STREAM_SUFFIXES))}
    if not tables:
        raise ValueError(f"{place} has no {', '.join(SUFFIXES)} file.")
    if others := sorted(visible - tables):
        log.doubt(f"Not read, as they are not named like tables: {checks.listed(others)}.")
    return sorted(tables)


def _unpacked(files: list[File], log: Log) -> list[File]:
    """Each archive replaced by the tables in it. The limit is on all the files together."""
    found, size = [], 0
    for file in files:
        with naming(file.name, log):
            members = archives.members(file.name, file.content)
            inside = {file.name: [file.content]} if members is None else members
            names = list(inside) if len(inside) == 1 else _tables(inside, "The archive", log)
            for name in names:
                chunks = []
                for chunk in inside[name]:
                    chunks.append(chunk)
                    check_bytes(size := size + len(chunk), "unpacks to over")
                found.append(File(PurePath(name).name, b"".join(chunks)))
        if members is not None:
            log.note(f"Unpacked: {checks.listed(names, 5)}.")
    return found
