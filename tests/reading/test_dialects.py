"""A table written in a random dialect reads back as the same table."""

import csv
import datetime
import io
import warnings

import numpy as np
import openpyxl
import pandas as pd
import xlwt
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import course_lib as cl

MESES = ["ene", "feb", "mar", "abr", "may", "jun", "jul", "ago", "sept", "oct", "nov", "dic"]
DATES = {
    "iso": lambda d: f"{d:%Y-%m-%d}",
    "with time": lambda d: f"{d:%Y-%m-%d} 16:00:00",
    "day first": lambda d: f"{d:%d/%m/%Y}",
    "dots": lambda d: f"{d:%d.%m.%y}",
    "month first": lambda d: f"{d.month}/{d.day}/{d.year}",
    "compact": lambda d: f"{d:%Y%m%d}",
    "serial": lambda d: str((d - pd.Timestamp("1899-12-30")).days),
    "months": lambda d: f"{d:%Y%m}",
    "spanish": lambda d: f"{d.day} de {MESES[d.month - 1]}. de {d.year}",
    "english": lambda d: f"{d:%b} {d.day}, {d.year}",
    "chinese": lambda d: f"{d.year}年{d.month}月{d.day}日",
}
NAMES = {"latin": ["Último", "Año base", "S&P"], "chinese": ["收盘", "中国平安", "国债指数"]}
ENCODINGS = [(e, script) for e in ("utf-8", "utf-8-sig", "utf-16") for script in NAMES]
ENCODINGS += [("cp1252", "latin"), ("gbk", "chinese")]

dialects = st.fixed_dictionaries(
    {
        "seed": st.integers(0, 999),
        "width": st.integers(1, 3),
        "dates": st.sampled_from(list(DATES)),
        "encoding": st.sampled_from(ENCODINGS),
        "container": st.sampled_from([",", ";", "\t", " ", "xlsx", "xls"]),
        "marks": st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", " ")]),
        "percent": st.sampled_from(["", "%", " %"]),
        "brackets": st.booleans(),
        "missing": st.sampled_from([".", "ND", "NA", "#N/A N/A", ""]),
        "newest first": st.booleans(),
        "title": st.booleans(),
        "blank rows": st.booleans(),
        "footer": st.booleans(),
        "quoting": st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        "line end": st.sampled_from(["\n", "\r\n", "\r"]),
    }
)


def number(value, dialect):
    if np.isnan(value):
        return dialect["missing"]
    decimal, thousands = dialect["marks"]
    text = f"{abs(value):,.2f}".translate({ord("."): decimal, ord(","): thousands})
    text += dialect["percent"]
    return text if value >= 0 else f"({text})" if dialect["brackets"] else f"-{text}"


def written(table, dialect):
    rows = [
        [DATES[dialect["dates"]](date), *(number(value, dialect) for value in values)]
        for date, values in table.iterrows()
    ]
    rows = [["Fecha", *table.columns], *(rows[::-1] if dialect["newest first"] else rows)]
    if dialect["blank rows"]:
        rows[7:7] = [[]]
    if dialect["title"]:
        rows = [["Daily closes, 2019; revised"], ["Downloaded", "2021-03-15"], [], *rows]
    if dialect["footer"]:
        rows += [[], ["Source: a central bank"]]
    if dialect["container"].startswith("xls"):
        return workbook(rows, dialect["container"])
    text = io.StringIO()
    options = {"quoting": dialect["quoting"], "lineterminator": dialect["line end"]}
    csv.writer(text, delimiter=dialect["container"], **options).writerows(rows)
    return text.getvalue().encode(dialect["encoding"][0])


def workbook(rows, kind):
    content = io.BytesIO()
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
    else:
        book, day = xlwt.Workbook(), xlwt.easyxf(num_format_str="dd/mm/yyyy")
        sheet = book.add_sheet("Data")
        for i, row in enumerate(rows):
            for j, cell in enumerate(row):
                sheet.write(i, j, cell, *([day] if isinstance(cell, datetime.date) else []))
    book.save(content)
    return content.getvalue()


@settings(max_examples=300)
@given(dialects)
def test_a_table_survives_any_dialect(dialect):
    encoding, script = dialect["encoding"]
    assume(not (dialect["dates"] == "chinese" and encoding == "cp1252"))
    assume(not (dialect["container"] == " " and dialect["missing"] == ""))
    rng, shape = np.random.default_rng(dialect["seed"]), (25, dialect["width"])
    values = (rng.normal(size=shape) * 10.0 ** rng.integers(0, 7, shape)).round(2)
    values[rng.random(shape) < 0.15] = np.nan
    start = pd.Timestamp("1995-01-01") + pd.Timedelta(days=10 * dialect["seed"])
    index = pd.date_range(start, periods=25, freq="ME" if dialect["dates"] == "months" else "B")
    table = pd.DataFrame(values, index.rename("date"), NAMES[script][: dialect["width"]])
    with warnings.catch_warnings(action="error"):
        found = cl.read_table(written(table, dialect))
    pd.testing.assert_frame_equal(found, table, check_freq=False, check_exact=True)


def test_stored_dates_and_numbers_owe_nothing_to_a_locale():
    rows = [[], [None, "Fecha", "A"], [None, datetime.date(2020, 2, 1), 1.234]]
    rows += [[None, datetime.date(2020, 2, 2), -1e-9], [None, datetime.date(2020, 2, 3), "2,5"]]
    for kind in ("xls", "xlsx"):
        found = cl.read_table(workbook(rows, kind))
        assert found["A"].tolist() == [1.234, -1e-9, 2.5]
        assert found.index.equals(pd.date_range("2020-02-01", periods=3))
