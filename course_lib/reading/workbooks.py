"""Excel workbooks: a check of their size, the choice of sheet, and the cells."""

import datetime
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from course_lib.reading import archives
from course_lib.reading.grid import (
    BORDER,
    MOST_UNPACKED_BYTES,
    STORED,
    Grid,
    Log,
    RowCount,
    check_size,
)
from course_lib.support import checks

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
FILLED_CELL = re.compile(rb"""[<:]c\s(?:[^>]*?\s)?r=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
DAMAGED = (
    "The workbook is damaged, protected by a password, or not xls or xlsx. Save it again as xlsx."
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((*archives.ZIP, OLD_EXCEL))


def grid(content: bytes, sheet: str | int | None, log: Log, counts: Sequence[RowCount]) -> Grid:
    try:
        from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum
    except ImportError:
        raise ValueError(
            "Excel files need python-calamine, which is not installed and cannot be in the "
            "browser. Save the sheet as CSV."
        ) from None

    if content.startswith(archives.ZIP):  # an xls sheet cannot be larger than the limits
        _check_unpacked(content)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        name = _named(sheet, names) if sheet is not None else _with_data(book, names, counts)
        others = [other for other in names if other != name]
        log.note(
            f"Sheet {checks.show(name)}" + (f", not {checks.listed(others)}." if others else ".")
        )
        return Grid.of(_rows(book, name))
    except CalamineError:
        raise ValueError(DAMAGED) from None


def _named(sheet: str | int, names: list[str]) -> str:
    for name in names:
        if name == sheet or name.strip() == str(sheet).strip():
            return name
    raise ValueError(
        f"There is no sheet {checks.show(sheet)}. Pass sheet= one of {checks.listed(names, 40)}."
    )


def _with_data(book: Any, names: list[str], counts: Sequence[RowCount]) -> str:
    if len(names) > 1:
        tops = {name: Grid.of(islice(_rows(book, name), 300)) for name in names}
        fitting = ([name for name in tops if count(tops[name])] for count in counts)
        names = next(filter(None, fitting), [])
    if not names:
        raise ValueError("No sheet has a table of data. Name one with sheet= to see what it lacks.")
    if len(names) > 1:
        raise ValueError(
            f"Several sheets hold data: {checks.listed(names, 40)}. Choose with sheet=."
        )
    return names[0]


def _rows(book: Any, name: str) -> Iterator[tuple[int, list[str]]]:
    sheet = book.get_sheet_by_name(name)
    if sheet.start is not None:
        for number, row in enumerate(sheet.iter_rows(), start=1):
            yield number, [f"{STORED}{x!r}" if type(x) is float else _text(x) for x in row]


def _text(value: object) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{STORED}{value}"
    if isinstance(value, datetime.date):
        return value.isoformat()
    return str(value).replace(BORDER, " ").replace(STORED, " ").strip()


def _check_unpacked(content: bytes) -> None:
    """A sheet is held as a full rectangle, so two distant cells could exhaust the memory."""
    parts, size = archives.zipped(content), 0
    if not any(name.lower().endswith("workbook.xml") for name, _ in parts):
        raise ValueError(
            "This is a document that is not xlsx, or archives lie too deep within archives. Save "
            "the table as xlsx or CSV."
        )

    def counted(chunks: Iterable[bytes]) -> Iterator[bytes]:
        nonlocal size
        for chunk in chunks:
            if (size := size + len(chunk)) > MOST_UNPACKED_BYTES:
                raise ValueError(
                    f"The workbook is too large: it unpacks to {size / 1e6:,.0f} MB or more, and "
                    f"the limit is {MOST_UNPACKED_BYTES / 1e6:,.0f} MB. Save the one sheet you "
                    "need as CSV."
                )
            yield chunk

    for _, chunks in parts:
        _check_extent(counted(chunks))


def _check_extent(chunks: Iterable[bytes]) -> None:
    rows, columns, tail = 0, 0, b""
    for chunk in chunks:
        if cells := FILLED_CELL.findall(tail + chunk):
            letters, numbers = map(set, zip(*cells, strict=True))
            rows = max(rows, *(int(number[:12]) for number in numbers))
            last = max(letters, key=lambda name: (len(name), name.upper())).upper()[:6]
            columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(reversed(last))))
            check_size(rows, columns)
        tail = chunk[-500:]
