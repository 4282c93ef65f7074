"""The data behind the published tables: where they are kept, and how each is read.

They are looked for in the folder that COURSE_DATA names, and then in the user's cache.
"""

from __future__ import annotations

import hashlib
import os
import re
import sys
import tomllib
import warnings
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import numpy as np
import pandas as pd

from course_lib.reading.reader import read_table
from course_lib.support import checks
from course_lib.support.resources import DATASETS


@dataclass(frozen=True, kw_only=True)
class Source:
    """One entry of datasets/originals.toml. `workbooks` have no address and no checksum."""

    title: str
    terms: str
    replications: list[str]
    folder: str
    address: str = ""
    addresses: dict[str, str] = field(default_factory=dict)
    sha256: dict[str, str] = field(default_factory=dict)
    workbooks: list[str] = field(default_factory=list)

    @property
    def files(self) -> list[str]:
        return [*self.sha256, *self.workbooks]

    def url(self, file: str) -> str:
        return self.addresses.get(file, self.address + file)

    def find(self, file: str) -> Path | None:
        for home in homes():
            names = [file] if file in self.sha256 else [f"{file}.xls", f"{file}.xlsx"]
            for path in (home / self.folder / name for name in names):
                if path.is_file() and self.sha256.get(file) in (None, _digest(path)):
                    return path
        return None

    def absent(self) -> list[str]:
        return [file for file in self.files if self.find(file) is None]


def sources() -> dict[str, Source]:
    entries = tomllib.loads((DATASETS / "originals.toml").read_text(encoding="utf-8"))
    return {name: Source(**entry) for name, entry in entries.items()}


def cache() -> Path:
    if sys.platform == "emscripten":
        raise ValueError("The original data cannot be fetched in a browser. Install the course.")
    import pooch

    return Path(pooch.os_cache("pca-risk-course"))


def homes() -> list[Path]:
    chosen = os.environ.get("COURSE_DATA")
    return [*([Path(chosen).expanduser()] if chosen else []), cache()]


def load_original(name: str, sheet: str | None = None, cells: str | None = None) -> pd.DataFrame:
    """Load a file that `course fetch` has downloaded, or part of one of Alexander's workbooks.

    Taught in the replications.

    Args:
        name: "FRB_H15.csv", "curvas_spread_chile.xlsx", "santiago" (all 31 stocks), a file such as
            "tsay/m.bnd.rda" or "world/jgbcme_all.csv", or a workbook such as "alexander/Example
            II.2.1".
        sheet: The name of the sheet, for a workbook.
        cells: For a workbook, a range such as "A1:D400", with names in its first row and column.

    Returns:
        The table, in its source's units.

    Example:
        >>> cl.load_original("tsay/m.bnd.rda").shape
        (696, 5)
    """
    known = {
        str(PurePosixPath(source.folder, file)): (source, file)
        for source in sources().values()
        for file in source.files
    }
    if name == "santiago":
        names = [other for other in known if other.startswith("santiago/")]
        uploads = [{"name": known[n][1], "content": _path(*known[n]).read_bytes()} for n in names]
        return read_table(uploads)
    checks.one_of(name, ["santiago", *(n for n in known if not n.startswith("santiago/"))], "file")
    source, file = known[name]
    path = _path(source, file)
    if file in source.workbooks:
        return _range(path, sheet, cells)
    return _r_data(path) if path.suffix == ".rda" else read_table(path, sheet=sheet)


def _path(source: Source, file: str) -> Path:
    if path := source.find(file):
        return path
    if file in source.workbooks:
        raise ValueError(
            f"The workbook '{file}.xls' comes with Alexander's book and cannot be downloaded. "
            f"Put your copy in {homes()[0] / source.folder}."
        )
    changed = any((home / source.folder / file).exists() for home in homes())
    state = "differs from the published file" if changed else "has not been downloaded"
    raise ValueError(f"{file} {state}. Run `course fetch` in a terminal, then this cell again.")


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _r_data(path: Path) -> pd.DataFrame:
    import rdata

    def monthly(matrix: object, attributes: dict[str, np.ndarray]) -> pd.DataFrame:
        """R's class zoo, whose dates are years with a fraction."""
        years, months = divmod(np.round(12 * attributes["index"]).astype(int), 12)
        dates = pd.PeriodIndex.from_fields(year=years, month=months + 1, freq="M")
        index = dates.to_timestamp(how="end").normalize().rename("date")
        return pd.DataFrame(np.asarray(matrix), index, list(map(str, attributes["dimnames"][1])))

    classes = {**rdata.conversion.DEFAULT_CLASS_MAP, "zoo": monthly, "zooreg": monthly}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Unknown encoding|Missing constructor")
        return rdata.read_rda(path, constructor_dict=classes)[path.stem]  # type: ignore[arg-type]


def _range(path: Path, sheet: str | None, cells: str | None) -> pd.DataFrame:
    found = re.fullmatch(r"([A-Z]+)(\d+):([A-Z]+)(\d+)", cells or "")
    if sheet is None or not found:
        raise ValueError("For a workbook, name a sheet and a range of cells, such as 'A1:D400'.")
    left, top, right, bottom = found.groups()
    part = {"usecols": f"{left}:{right}", "skiprows": int(top) - 1, "nrows": int(bottom) - int(top)}
    try:
        table = pd.read_excel(path, sheet, index_col=0, engine="calamine", **part)
    except Exception as error:  # calamine and pandas have several kinds
        raise ValueError(
            f"Cells {cells} of '{sheet}' in {path.name} cannot be read: {error}"
        ) from None
    if len(table) != part["nrows"]:
        raise ValueError(
            f"'{sheet}' in {path.name} ends before row {bottom}. Is it the right file?"
        )
    return table.rename_axis(None)
