"""Providers' layouts, imitated with invented numbers."""

import io

import ipywidgets
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import course_lib as cl

ONE, TWO = [[1.5], [1.75]], [[1.5, 2.5], [1.75, 2.25]]
LAYOUTS = {  # text, names, values; the dates are always 13 and 14 January 2020
    "FRED": ("DATE,DGS10,DGS3MO\n2020-01-13,2.5,1.5\n2020-01-14,2.25,1.75", ["3M", "10Y"], TWO),
    "FRED vintages": (
        "realtime_start,realtime_end,date,value\n2024-05-01,2024-05-01,2020-01-13,1.5\n"
        "2024-05-01,2024-05-01,2020-01-14,1.75",
        ["value"],
        ONE,
    ),
    "Treasury": (
        'Date,"1.5 Month",10 Yr\n1/14/20,1.75,2.25\n1/13/20,1.5,2.5',
        ["1.5M", "10Y"],
        TWO,
    ),
    "H.15": (
        '"Series Description","Yield at 6-month maturity","Yield at 2-year maturity"\n'
        '"Unit:","Percent:_Per_Year","Percent:_Per_Year"\n"Multiplier:","1","1"\n'
        '"Time Period","RIFM06_N.B","RIFY02_N.B"\n2020-01-13,1.5,2.5\n2020-01-14,1.75,2.25',
        ["6M", "2Y"],
        TWO,
    ),
    "ECB": (
        'DATE,TIME PERIOD,"Spot rate, 10-year maturity (YC.B.SR_10Y)"\n'
        "2020-01-13,13 Jan 2020,1.5\n2020-01-14,14 Jan 2020,1.75",
        ["10Y"],
        ONE,
    ),
    "Bank of England": (
        ",Spot curve,\nMaturity,,\nyears:,0.5,2.5\n,,\n13 Jan 20,1.5,2.5\n14 Jan 20,1.75,2.25",
        ["6M", "2.5Y"],
        TWO,
    ),
    "yfinance": (
        "Price,Close,Close\nTicker,AA,BB\nDate,,\n2020-01-13 00:00:00-05:00,1.5,2.5\n"
        "2020-01-14 00:00:00-05:00,1.75,2.25",
        ["AA", "BB"],
        TWO,
    ),
    "Bloomberg": (
        "AA Equity,,,BB Equity,\nDate,PX_LAST,,Date,PX_LAST\n1/13/2020,1.5,,1/14/2020,2.25\n"
        "1/14/2020,1.75,,1/13/2020,2.5",
        ["AA Equity", "BB Equity"],
        TWO,
    ),
    "Bloomberg's preamble": (
        "Security,AA Equity\nStart Date,1/13/2020\nEnd Date,1/14/2020\nPeriod,D\n\nDate,PX_LAST\n"
        "1/14/2020,1.75\n1/13/2020,1.5",
        ["PX_LAST"],
        ONE,
    ),
    "Nasdaq": ("Date,Close/Last\n01/14/2020,$1.75\n01/13/2020,$1.50", ["Close/Last"], ONE),
    "Investing": (
        '"Fecha","Vol."\n"14.01.2020","1,75K"\n"13.01.2020","1,5M"',
        ["Vol."],
        [[1.5e6], [1750]],
    ),
    "Chile": (
        "Fecha;6 meses;2 años\n13.Ene.2020;1,5;2,5\n14.Ene.2020;1,75;2,25",
        ["6M", "2Y"],
        TWO,
    ),
    "China": (
        "日期,3个月,10年\n2020年1月13日,1.5,2.5\n2020年1月14日,1.75,2.25",
        ["3M", "10Y"],
        TWO,
    ),
    "one row a quote": (
        "date,name,close\n2020-01-13,AA,1.5\n2020-01-13,BB,2.5\n2020-01-14,AA,1.75\n2020-01-14,BB,2.25",
        ["AA", "BB"],
        TWO,
    ),
    "one row a tenor": (
        "Date,Tenor,Rate\n2020-01-13,3M,1.5\n2020-01-13,1Y,2.5\n2020-01-14,3M,1.75\n2020-01-14,1Y,2.25",
        ["3M", "1Y"],
        TWO,
    ),
    "Eurostat": (
        "LAST UPDATE,geo,TIME_PERIOD,X\n15/01/24 23:00:00,DE,2020-01-13,1.5\n15/01/24 "
        "23:00:00,DE,2020-01-14,1.75",
        ["X"],
        ONE,
    ),
    "CRSP": (
        "PERMNO,date,PRC\n10107,20200113,1.5\n10107,20200114,1.75",
        ["PERMNO", "PRC"],
        [[10107, 1.5], [10107, 1.75]],
    ),
    "tickers over serials": (
        "SPX,,,SX5E,\n43843,1.5,,43844,2.25\n43844,1.75,,43843,2.5",
        ["SPX", "SX5E"],
        TWO,
    ),
    "merged headings": (
        "Date,USD,,EUR\n,2Y,10Y,2Y\n2020-01-13,1,2,3\n2020-01-14,4,5,6",
        ["USD 2Y", "USD 10Y", "EUR 2Y"],
        [[1, 2, 3], [4, 5, 6]],
    ),
    "years below": (
        "Date,Maturity (years),\n,1,10\n2020-01-13,1.5,2.5\n2020-01-14,1.75,2.25",
        ["1Y", "10Y"],
        TWO,
    ),
    "numeric tickers": (
        "Prices,JPY\nDate,7203,6758\n2020-01-13,1.5,2.5\n2020-01-14,1.75,2.25",
        ["7203", "6758"],
        TWO,
    ),
    "pandas": (
        "             A     B\ndate\n2020-01-13  1.5  2.5\n2020-01-14  1.75  2.25",
        ["A", "B"],
        TWO,
    ),
    "numbered rows": (",date,A\n0,2020-01-13,1.5\n1,2020-01-14,1.75", ["A"], ONE),
    "R": ('"A" "B"\n"2020-01-13" 1.5 2.5\n"2020-01-14" 1.75 2.25', ["A", "B"], TWO),
    "aligned": (
        "Date        3 Mo 10 Yr\n13 Jan 2020 1.5   2.5\n14 Jan 2020 1.75 2.25",
        ["3M", "10Y"],
        TWO,
    ),
    "no header": ("20200113;1.5\n20200114;1.75", ["column 2"], ONE),
    "year first": ("d,A\n20/01/13,1.5\n20/01/14,1.75", ["A"], ONE),
    "Unix": ("time,A\n1578873600,1.5\n1578960000,1.75", ["A"], ONE),
    "page break": ("Date,A\n2020-01-13,1.5\nDate,A\n2020-01-14,1.75", ["A"], ONE),
    "repeated row": ("Date,A\n2020-01-13,1.5\n2020-01-14,1.75\n2020-01-13,1.50", ["A"], ONE),
    "units row": ("Date,A,B\n,%,%\n2020-01-13,1.5,2.5\n2020-01-14,1.75,2.25", ["A", "B"], TWO),
    "same tenor": (
        "Date,DGS10,DFII10\n2020-01-13,1.5,2.5\n2020-01-14,1.75,2.25",
        ["DGS10", "DFII10"],
        TWO,
    ),
}


@pytest.mark.parametrize(("text", "names", "values"), LAYOUTS.values(), ids=LAYOUTS)
def test_layout(text, names, values):
    found = cl.read_table(io.StringIO(text))
    assert found.columns.tolist() == names
    assert found.index.equals(pd.date_range("2020-01-13", periods=2))
    assert_array_equal(found, values)


@pytest.mark.parametrize(
    ("first", "second", "dates"),
    [
        ("202001", "202002", ["2020-01-31", "2020-02-29"]),
        ("ene-20", "feb-20", ["2020-01-31", "2020-02-29"]),
        ("2020M01", "2020M02", ["2020-01-31", "2020-02-29"]),
        ("2020-Q1", "2020-Q2", ["2020-03-31", "2020-06-30"]),
        ("31-Dec-99", "3-Jan-00", ["1999-12-31", "2000-01-03"]),
        ("martes, 3 de marzo de 2020", "4 mar 2020", ["2020-03-03", "2020-03-04"]),
        ("2020-01-13 9:30 AM", "2020-01-13 1:00 PM", ["2020-01-13 09:30", "2020-01-13 13:00"]),
    ],
)
def test_dates(first, second, dates):
    found = cl.read_table(f"Date;A\n{first};1\n{second};2".encode())
    assert found.index.tolist() == list(pd.to_datetime(dates))


@pytest.mark.parametrize(
    ("cell", "value"),
    [("−1.5", -1.5), ("1.5-", -1.5), ("(1.5)%", -1.5), ("-1,5E-3", -0.0015), ("1'234.5", 1234.5),
     ("1\u202f234,5 €", 1234.5), ("1,23,456.7", 123456.7), ("1.234.567", 1234567), (".5", 0.5),
     ("0.125", 0.125), ("１．５", 1.5), ("US$ -2.5", -2.5)],
)  # fmt: skip
def test_numbers(cell, value):
    assert cl.read_table(f"Date\tA\n2020-01-13\t{cell}".encode()).iloc[0, 0] == value


@pytest.mark.parametrize(
    "names", ["2Y,5Y5Y", "1-3 Year,2Y vol", "US 2Y,DE 10Y", "Serie 1A,Serie 2A"]
)
def test_what_only_looks_like_a_tenor_keeps_its_name(names):
    text = f"Updated,3 months ago,1 year ago\nDate,{names}\n2020-01-13,1,2"
    assert cl.read_table(text.encode()).columns.tolist() == names.split(",")


@pytest.mark.parametrize("turn", [1, -1])
def test_series_of_different_lengths_keep_their_own_dates(turn):
    short = ["Date,A", ",", "2020-01-16,6", "2020-01-17,7", ",", ","]
    long = ["Date,B", *(f"2020-01-{day},{day}" for day in range(13, 18))]
    text = "\n".join(",".join(pair[::turn]) for pair in zip(short, long, strict=True))
    found = cl.read_table(text.encode())
    assert found["B"].tolist() == found.index.day.tolist() == [13, 14, 15, 16, 17]
    assert (found["A"].dropna() + 10).tolist() == found.dropna().index.day.tolist()


def test_dates_along_a_row():
    found = cl.read_table(
        b"Updated,2024-01-15\nCountry,Code,2018,2019,2020\nChile,CHL,1.5,2.5,3.5\nPeru,PER,4,5,6"
    )
    assert found["CHL"].to_dict() == {
        pd.Timestamp(y, 12, 31): y - 2016.5 for y in (2018, 2019, 2020)
    }


def test_a_second_block_is_noticed_and_can_be_chosen():
    text = b"Notes\n\n,A\n202001, 1.5\n202002, 2.5\n\n Annual \n,A\n 2019, 9\n 2020, 8\n\nEnd"
    with pytest.warns(UserWarning, match="2 blocks of data, from rows 4, 9"):
        assert cl.read_table(text)["A"].tolist() == [1.5, 2.5]
    assert cl.read_table(text, block=2)["A"].tolist() == [9, 8]


def test_it_says_what_it_assumed(capsys):
    found = cl.read_table(LAYOUTS["Chile"][0].encode("cp1252"), explain=True)
    said = capsys.readouterr().out
    assert said.splitlines() == list(found.attrs["notes"])
    for fact in ("cp1252", "semicolons", "decimal mark is a comma", "'2 años' is 2Y", "2 dates"):
        assert fact in said


def test_a_folder_or_several_uploads_give_one_column_a_file(tmp_path):
    files = {
        "AA.SN.csv": b"Date,Close,Adj Close\n2020-01-13,9,1.5\n2020-01-14,9,1.75",
        "BB.txt": b"Fecha;Valor\n14/01/2020;2,25\n15/01/2020;2,5",
    }
    for name, content in {**files, ".DS_Store": b"\0"}.items():
        (tmp_path / name).write_bytes(content)
    upload = ipywidgets.FileUpload()
    with pytest.raises(ValueError, match="Nothing has been uploaded"):
        cl.read_table(upload)
    rest = {"type": "text/csv", "size": 0, "last_modified": pd.Timestamp("2020-01-15")}
    items = [{"name": name, "content": memoryview(c), **rest} for name, c in files.items()]
    by_name = {name: {"metadata": {"name": name}, "content": c} for name, c in files.items()}
    upload.set_trait("value", by_name if upload.value == {} else items)  # a dict in ipywidgets 7
    for source in (tmp_path, upload, by_name, list(items)):
        found = cl.read_table(source)
        assert found.columns.tolist() == ["AA.SN", "BB"]
        assert_array_equal(found, [[1.5, np.nan], [1.75, 2.25], [np.nan, 2.5]])
    with pytest.raises(ValueError, match=r"BB\.txt: There is no column 'Close'"):
        cl.read_table(tmp_path, column="Close")


def test_an_upload_of_ipywidgets_7_is_read_whatever_its_files_are_called():
    text = b"Date,Close\n2020-01-13,1.5\n2020-01-14,1.75"
    value = {name: {"metadata": {"name": name}, "content": text} for name in ("name", "content")}
    assert sorted(cl.read_table(value).columns) == ["content", "name"]
    assert cl.read_table(value["name"]).iloc[:, 0].tolist() == [1.5, 1.75]
    with pytest.raises(ValueError, match="Nothing has been uploaded"):
        cl.read_table({})
    for other in ({"2Y": {"2020-01-13": 1.5}}, {"2Y": [1.5]}, {"a.csv": {"metadata": 3}}):
        with pytest.raises(ValueError, match="source must be"):
            cl.read_table(other)


def test_one_field_of_each_ticker():
    text = b"Price,Adj Close,Adj Close,Close,Close\nTicker,A,B,A,B\n2020-01-13,1,2,3,4"
    assert cl.read_table(text, column="Close").iloc[0].to_dict() == {"A": 3, "B": 4}


def test_exposures():
    text = "Libro\nPlazo;PV01\n2 años;(1.250,5)\n10y;300\n".encode("cp1252")
    assert cl.read_exposures(text, ["2Y", "5Y", "10Y"]).to_dict() == {"2Y": -1250.5, "10Y": 300}
    assert cl.read_exposures(b"aapl,5\nKO,-2", ["AAPL", "KO"]).to_dict() == {"AAPL": 5, "KO": -2}
    faults = {
        b"A,1\nC,2": "no series 'C'",
        b"A,1\nA,2": "several rows: 'A'",
        b"A,\nB,1": "Row 1",
        b"A;100\nB,1\nA,2": "Row 1",
        b"A,ten\nB,1": "'ten' in row 1",
        b"A,1\nB,ten": "'ten' in row 2",
        b"name,amount\nA,ten\nB,1": "'ten' in row 2",
        b"name,amount\nA,\nB,1": "Row 2",
        b"A,1\nB,1,000": "Row 2",
    }
    for content, message in faults.items():
        with pytest.raises(ValueError, match=message):
            cl.read_exposures(content, ["A", "B"])
