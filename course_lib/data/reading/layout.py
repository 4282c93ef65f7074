"""Where the dates, the header and the rows of data lie in a grid."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from course_lib.data.reading import dates, headers
from course_lib.data.reading.grid import BORDER, Grid, Log, quoted
from course_lib.data.reading.numbers import form_of

SAMPLE_ROWS, SAMPLE_COLUMNS, MOST_HEADER_ROWS = 300, 40, 15


@dataclass(frozen=True)
class Block:
    """The rows above the data, nearest last, and the rows of data."""

    header: Grid
    body: Grid


def worth(grid: Grid) -> int:
    """How many dates in the sample have a number beside them, down a column or along a row."""
    grid = grid.only(range(min(len(grid.rows), SAMPLE_ROWS)))
    j = date_column(grid)
    if j is None:
        turned = _turned(grid)
        return worth(turned) if turned and date_column(turned) is not None else 0
    rows = [
        grid.cells(i)[:SAMPLE_COLUMNS] for i in range(len(grid.rows)) if is_date(grid.cell(i, j))
    ]
    with_numbers = sum(_has_number(cells, j) for cells in rows)
    # A sheet of notes may hold a few dates. A table with blank cells has them all in a run.
    return with_numbers + (len(rows) > 2 and 2 * len(rows) > len(grid.rows) and len(rows[0]) > 1)


def upright(grid: Grid, log: Log) -> tuple[Grid, int]:
    """The grid with its dates running down, and their column."""
    j = date_column(grid)
    if j is None and (turned := _turned(grid)):
        log.note("The dates run along a row, so the table is turned: 'row' below means column.")
        grid, j = turned, date_column(turned)
    if j is None:
        start = f" It begins {grid.quote(0)}." if grid.rows else ""
        raise ValueError(
            f"No column of dates with numbers beside it was found.{start} Write dates in a usual "
            "form, such as 2020-01-31, with one row a date and one column a series."
        )
    return grid, j


def is_date(cell: str) -> bool:
    return bool(dates.parse(cell) or dates.parse_number(cell))


def date_column(grid: Grid) -> int | None:
    sample = [
        row.split(BORDER, SAMPLE_COLUMNS)[:-1]
        if row.count(BORDER) >= SAMPLE_COLUMNS
        else row.split(BORDER)
        for row in grid.rows[:SAMPLE_ROWS]
    ]
    columns = [
        [row[j] for row in sample if j < len(row) and row[j]]
        for j in range(max(map(len, sample), default=0))
    ]
    if len(columns) < 2:
        return None
    written = [[cell for cell in cells if dates.parse(cell)] for cells in columns]
    most = max(map(len, written))
    for j, cells in enumerate(columns):
        if _numeric_dates(cells, first=not any(columns[:j])) > most:
            return j
        if (
            most
            and 2 * len(written[j]) > most
            and (most > 1 or len(sample) < 5)
            and _outnumber(written[j], cells)
        ):
            beside = [j]  # of several date columns side by side, take the one that varies most
            while beside[-1] + 1 < len(columns) and len(written[beside[-1] + 1]) == len(written[j]):
                beside.append(beside[-1] + 1)
            return max(beside, key=lambda k: len(set(written[k])))
    return None


def _outnumber(written: list[str], cells: list[str]) -> bool:
    return len(written) > sum(form_of(cell).number for cell in cells)


def _numeric_dates(cells: list[str], first: bool) -> int:
    """A column of prices can look like serial numbers, so these must also behave like dates."""
    numbers = [cell for cell in cells if form_of(cell).number]
    parts = [part for cell in numbers if (part := dates.parse_number(cell))]
    titled = any(
        headers.is_date_word(cell) or dates.plain(cell) in ("year", "ano")
        for cell in cells[:MOST_HEADER_ROWS]
    )
    if len(parts) < max(1, 0.9 * len(numbers)) or not (titled or first):
        return 0
    kind = Counter(part.kind for part in parts).most_common(1)[0][0]
    moments = [part[1:] for part in parts if part.kind == kind]
    ordered = len(moments) > 1 and moments in (sorted(moments), sorted(moments, reverse=True))
    return len(parts) if titled or ordered else 0


def _turned(grid: Grid) -> Grid | None:
    for i in range(min(len(grid.rows), MOST_HEADER_ROWS)):
        cells = grid.cells(i)[:SAMPLE_COLUMNS]
        years = [cell for cell in cells if re.fullmatch(r"\W?(19|20)\d\d(\.0)?", cell)]
        if sum(bool(dates.parse(cell)) for cell in cells) >= 3 or (
            len(years) >= 3
            and years == sorted(set(years))
            and not any(form_of(c).number for c in set(cells) - set(years))
        ):
            rows = [grid.cells(k) for k in range(i, len(grid.rows))]
            rows = [row for row in rows if len(row) > 1]
            lines = (
                [row[j] if j < len(row) else "" for row in rows] for j in range(max(map(len, rows)))
            )
            return Grid.of(enumerate(lines, start=1), grid.delimiter)
    return None


def block(grid: Grid, j: int, wanted: int | None, log: Log) -> Block:
    """One table of the grid. Titles, repeated headers, remarks and footers are set aside."""
    dated = [is_date(grid.cell(i, j)) for i in range(len(grid.rows))]
    runs = [list(run) for _, run in groupby(range(len(dated)), key=dated.__getitem__)]
    tables: list[tuple[list[int], list[int]]] = []
    above: list[int] = []
    remarks: list[int] = []
    for run in runs:
        # A date alone, or with words, is part of a title or a footer.
        if not dated[run[0]] or (
            len(run) == 1 and not _is_data(grid.cells(run[0]), j, bool(tables), run is runs[-1])
        ):
            above += run
            continue
        if tables and not _starts_a_table(grid, above, tables[-1][0], j):
            _refuse_undated(grid, above, j)
            remarks += above
            tables[-1][1].extend(run)
        else:
            _refuse_undated(grid, [i for i in above[-1:] if _is_misdated(grid, i, j, above)], j)
            tables.append((above, run))
        above = []
    if not tables:
        raise ValueError("There are dates, but no numbers beside them. Check the file.")
    if remarks:
        log.note(f"Remarks or repeated headers among the data are skipped: {_rows(grid, remarks)}.")
    if above:
        figures = [i for i in above if _has_number(grid.cells(i), j)]
        (log.doubt if figures else log.note)(
            f"Below the data and left out: {_rows(grid, figures or above)}."
        )
    if wanted is not None and wanted > len(tables):
        raise ValueError(f"There is no block {wanted}: the file holds {len(tables)}. Lower block=.")
    title, body = tables[(wanted or 1) - 1]
    if len(tables) > 1:
        starts = ", ".join(str(grid.numbers[rows[0]]) for _, rows in tables[:12])
        (log.note if wanted else log.doubt)(
            f"The file holds {len(tables)} blocks of data, from rows {starts}. Only block "
            f"{wanted or 1} is read; choose another with block=."
        )
    log.note(f"The data are in rows {grid.numbers[body[0]]} to {grid.numbers[body[-1]]}.")
    return Block(grid.only(title[-MOST_HEADER_ROWS:]), grid.only(body))


def _has_number(cells: list[str], j: int) -> bool:
    return any(form_of(cell).number for k, cell in enumerate(cells) if k != j and cell)


def _is_data(cells: list[str], j: int, started: bool, last: bool) -> bool:
    return _has_number(cells, j) or (started and not last)


def _is_figures(cells: list[str], j: int) -> bool:
    """Whether a row has numbers and nothing else beside column j, unlike a row of names."""
    others = [cell for k, cell in enumerate(cells) if k != j and cell]
    numbers = [cell for cell in others if form_of(cell).number and not headers.tenor(cell)]
    return 2 * len(numbers) >= sum(not form_of(cell).missing for cell in others) > 0


def _starts_a_table(grid: Grid, between: list[int], header: list[int], j: int) -> bool:
    """A header with something new above or in it. A mere repeat, as on a new page, is not."""
    old = {grid.rows[i] for i in header}
    names = [
        i
        for i in between
        if sum(map(bool, grid.cells(i)[j + 1 :])) and not _is_figures(grid.cells(i), j)
    ]
    return bool(names) and any(grid.rows[i] not in old for i in between)


def _is_misdated(grid: Grid, i: int, j: int, above: list[int]) -> bool:
    """The last row above the data may be a header of numbers, or data with a bad date."""
    label = grid.cell(i, j)
    if not _is_figures(grid.cells(i), j):
        return False
    if label:
        return any(c.isdigit() for c in label) or form_of(label).missing
    return (
        len(above) > 1
        and grid.cell(above[-2], j) != ""
        and headers.is_date_word(grid.cell(above[-2], j))
    )


def _refuse_undated(grid: Grid, rows: list[int], j: int) -> None:
    for i in rows:
        if _is_figures(grid.cells(i), j):
            cell = grid.cell(i, j)
            fault = f"{quoted(cell)} is not a date" if cell else "its date is blank"
            raise ValueError(
                f"Row {grid.numbers[i]} has numbers, but {fault}. Correct or delete it."
            )


def _rows(grid: Grid, places: list[int]) -> str:
    more = f", and {len(places) - 1} more" if len(places) > 1 else ""
    return f"row {grid.numbers[places[0]]}, {grid.quote(places[0])}{more}"
