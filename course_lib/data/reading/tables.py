"""From one grid to floats on ascending dates."""

from dataclasses import replace

import pandas as pd

from course_lib import checks
from course_lib.data.reading import dates, headers, layout, numbers
from course_lib.data.reading.grid import BORDER, Grid, Log, Options, check_size, quoted
from course_lib.pricing.conventions import tenor_years


def table(grid: Grid, options: Options, log: Log) -> pd.DataFrame:
    grid, dated = layout.upright(grid, log)
    block = layout.block(grid, dated, options.block, Log())
    width = max(row.rstrip(BORDER).count(BORDER) + 1 for row in block.body.rows)
    header = _header(block, dated, width)
    width = max(
        [width, *(len(BORDER.join(row).rstrip(BORDER).split(BORDER)) for row in header[-1:])]
    )
    starts = _date_columns(block, header, dated)
    columns = [j for j in range(width) if j not in starts]
    if not columns:
        raise ValueError("There are dates, but no numbers beside them. Check the file.")
    titled = {j for row in header for j, cell in enumerate(row) if cell}
    filled = _filled(block.body, set(columns) - titled)
    columns = [j for j in columns if j in titled or j in filled]
    _check_rows(block, header, filled, log if len(starts) == 1 else Log())
    if len(starts) == 1 and 0 in filled and dated > 0 and _counts_rows(block.body):
        log.note("The first column only numbers the rows, and is left out.")
        columns.remove(0)
    names = headers.names(header, columns, dated, log)

    parts: list[pd.DataFrame] = []
    for start, left, right, part in _panels(grid, starts, width):
        own = {j - left: names[j] for j in columns if left <= j < right}
        body = layout.block(
            part, start - left, options.block, log if not parts else _quiet(log)
        ).body
        parts.append(_series(body, start - left, own, options, log))
    if len(parts) > 1:
        log.note(f"There are {len(parts)} columns of dates, and the series are matched by date.")
    return with_tenors(joined(parts), header, names, dated, log)


def joined(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """Side by side, on every date that any of them has."""
    if len(parts) == 1:
        return parts[0]
    every = pd.DatetimeIndex(pd.concat([part.index.to_series() for part in parts]).unique())
    check_size(len(every), sum(part.shape[1] for part in parts))
    return pd.concat([part.reindex(every.sort_values()) for part in parts], axis=1).rename_axis(
        "date"
    )


def _quiet(log: Log) -> Log:
    return Log(doubts=log.doubts)


def _header(block: layout.Block, dated: int, width: int) -> list[list[str]]:
    rows = [block.header.cells(i) for i in range(len(block.header.rows))]
    spaced = block.body.delimiter.startswith(" ")
    if spaced and rows:
        rows = [headers.regrouped(row, width) for row in rows]
    if rows and len(rows[-1]) == width - 1 and dated == 0 and not headers.is_date_word(rows[-1][0]):
        full = all(row.count(BORDER) + 1 >= width for row in block.body.rows)
        if spaced or (full and width > 2):
            rows[-1] = ["", *rows[-1]]  # as R writes it, with no name over the dates
    if spaced:
        if (
            rows
            and not any(len(row) == width for row in rows)
            and headers.is_date_word(rows[-1][0])
        ):
            raise ValueError(
                f"The header in row {block.header.numbers[-1]} has {len(rows[-1])} words for "
                f"{width} columns. Put names with spaces in quotes, or use tabs or commas."
            )
        rows = [row for row in rows if len(row) == width]
    return rows


def _filled(body: Grid, columns: set[int]) -> dict[int, int]:
    """The first row in which each of those columns has something."""
    found: dict[int, int] = {}
    for i in range(len(body.rows) if columns else 0):
        cells = body.cells(i)
        found |= {j: i for j in columns - set(found) if j < len(cells) and cells[j]}
    return found


def _check_rows(
    block: layout.Block, header: list[list[str]], untitled: dict[int, int], log: Log
) -> None:
    """A row of another length than the header has its numbers under the wrong names."""
    body = block.body
    if not body.delimiter:
        return
    lengths = [row.count(BORDER) + 1 for row in body.rows]
    named = max((len(row) for row in header if sum(map(bool, row)) > 1), default=0)
    if beyond := [i for j, i in untitled.items() if j >= named > 0]:
        raise ValueError(
            f"Row {body.numbers[min(beyond)]} has more cells than the header has names: "
            f"{body.quote(min(beyond))}. If a number holds the delimiter, put it in quotes."
        )
    expected = max(row.rstrip(BORDER).count(BORDER) + 1 for row in body.rows)
    short = [i for i, length in enumerate(lengths) if 1 < length < expected]
    if short:
        problem = f"Row {body.numbers[short[0]]} has {lengths[short[0]]} cells, not {expected}"
        if body.delimiter.startswith(" ") or not named:
            raise ValueError(f"{problem}, so its columns are unknown. Write NA for each gap.")
        log.doubt(f"{problem}. In all such rows ({len(short)}), the last are taken as missing.")


def _counts_rows(body: Grid) -> bool:
    first = pd.to_numeric(
        pd.Series([body.cell(i, 0) for i in range(len(body.rows))]).str.strip(), errors="coerce"
    )
    return bool(first[0] in (0, 1) and (first.diff().iloc[1:] == 1).all())


def _date_columns(block: layout.Block, header: list[list[str]], dated: int) -> list[int]:
    """Bloomberg gives each series its own dates, under the same heading as the first."""
    first = block.body.cells(0)
    title = [*(header[-1] if header else []), *[""] * len(first)]
    starts = [dated]
    for j in range(dated + 2, len(first) - 1):
        alike = title[j] == title[dated] or headers.is_date_word(title[j])
        is_date = dates.parse(first[j]) or (
            headers.is_date_word(title[j]) and layout.is_date(first[j])
        )
        if (
            j > starts[-1] + 1
            and is_date
            and (alike or first[j - 1] == "" or numbers.form_of(first[j + 1]).number)
        ):
            starts.append(j)
    return starts


def _panels(grid: Grid, starts: list[int], width: int) -> list[tuple[int, int, int, Grid]]:
    """For each column of dates: itself, the columns that belong to it, and their cells."""
    if len(starts) == 1:
        return [(starts[0], 0, width, grid)]
    edges = list(zip([0, *starts[1:]], [*starts[1:], width], strict=True))
    parts = [replace(grid, rows=[], numbers=[]) for _ in starts]
    for i, number in enumerate(grid.numbers):
        cells = grid.cells(i)
        for (left, right), part in zip(edges, parts, strict=True):
            if any(cells[left:right]):
                part.rows.append(BORDER.join(cells[left:right]))
                part.numbers.append(number)
    return [(s, *edge, part) for s, edge, part in zip(starts, edges, parts, strict=True)]


def _series(
    body: Grid, dated: int, names: dict[int, str], options: Options, log: Log
) -> pd.DataFrame:
    def column(j: int) -> list[str]:
        return [body.cell(i, j) for i in range(len(body.rows))]

    index = dates.column(column(dated), body.numbers, options.dayfirst, log)
    if not names:
        return pd.DataFrame(index=index.unique().sort_values())
    values, text = numbers.read(body, names, options, log)
    frame = pd.DataFrame(values, index, list(names.values()), copy=False)
    if len(text) == len(names):
        raise ValueError(
            f"No column holds numbers: row {body.numbers[0]} is {body.quote(0)}. Remove any units "
            "or letters from the values."
        )
    frame, rows = frame.drop(columns=[names[j] for j in text]), pd.Series(body.numbers, index)
    for j in text:
        cells = pd.Index(column(j))
        labelled = pd.MultiIndex.from_arrays([index, cells])
        if (
            index.has_duplicates
            and 1 < cells.nunique() < len(cells) / 1.5
            and labelled.nunique() > 1.2 * index.nunique()
        ):
            log.note(f"Each value of {quoted(names[j])} is made a series of its own.")
            groups = [(name, cells == name) for name in cells.unique()]
            check_size(index.nunique(), len(groups) * frame.shape[1])
            parts = [_one_row_a_date(frame[own], rows[own], _quiet(log)) for _, own in groups]
            for (name, _), part in zip(groups, parts, strict=True):
                part.columns = [name] if part.shape[1] == 1 else [f"{name} {c}" for c in part]
            frame, text = joined(parts), [other for other in text if other != j]
            rows = pd.Series(0, frame.index)
            break
    for j in text:
        cells = pd.Index(column(j)).unique()
        harmless = len(cells) == 1 or all(dates.parse(cell) for cell in cells[:20] if cell)
        example = quoted(next(cell for cell in cells if cell))
        (log.note if harmless else log.doubt)(
            f"Column {quoted(names[j])} holds text, such as {example}, and is left out."
        )
    return _one_row_a_date(frame, rows, log)


def _one_row_a_date(frame: pd.DataFrame, rows: pd.Series, log: Log) -> pd.DataFrame:
    if frame.index.has_duplicates:
        later = frame.index.duplicated()
        first = frame[~later].loc[frame.index[later]]
        differs = ((frame[later] != first) & ~(frame[later].isna() & first.isna())).any(axis=1)
        if differs.any():
            date, row = differs.idxmax(), rows[later].iloc[differs.argmax()]
            raise ValueError(
                f"Rows {rows[~later][date]} and {row} are both for {checks.show(date)}, with "
                "different numbers. Keep one of them."
            )
        log.note(f"Exact repeats of an earlier row are dropped: {checks.listed(rows[later], 5)}.")
        frame = frame[~later]
    if not frame.index.is_monotonic_increasing:
        newest_first = frame.index.is_monotonic_decreasing
        log.note("The newest row came first." if newest_first else "The rows were out of order.")
    return frame.sort_index()


def with_tenors(
    frame: pd.DataFrame, header: list[list[str]], names: dict[int, str], dated: int, log: Log
) -> pd.DataFrame:
    kept = {j: name for j, name in names.items() if name in frame.columns}
    if len(kept) < frame.shape[1]:  # the names came from a column, and not from the header
        kept, header = dict(enumerate(frame.columns)), []
    found = {kept[j]: label for j, label in headers.tenors(header, kept, dated).items()}
    if changed := [f"{quoted(old)} is {new}" for old, new in found.items() if old != new]:
        more = f", and {len(changed) - 3} more" if len(changed) > 3 else ""
        log.note(f"Tenors: {', '.join(changed[:3])}{more}.")
    frame = frame.rename(columns=found)
    if len(found) == frame.shape[1]:
        order = sorted(frame.columns, key=lambda label: tenor_years(label).iloc[0])
        if order != list(frame.columns):
            log.note("The columns are put in order of tenor.")
            frame = frame[order]
    return frame
