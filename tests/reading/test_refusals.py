"""What is ambiguous, faulty or too large is named, and nothing is lost in silence."""

import datetime
import io
import sys
import zipfile

import openpyxl
import pytest

import course_lib as cl
from course_lib.reading import grid, workbooks

HEAD, GOOD = "Date,A,B\n", "2020-01-13,1.5,2.5\n2020-01-14,1.5,2.5\n"
FAULTS = {
    "Date,A\n01/02/2020,1\n01/03/2020,2": "day or the month first.*dayfirst=",
    "Date,A\n13/02/2020,1\n02/14/2020,2": "'13/02/2020' in row 2 has the day first.*row 3",
    "Date,A\n2020-03-01,1\n13/01/2020,2\n2020-02-01,1": "swapped days and months",
    "Date;A\n2020-01-13;1.234\n2020-01-14;12.345": r"'1\.234' in row 2.*decimal=",
    'Date,A\n2020-01-13,"1,234"': "'1,234' in row 2.*decimal=",
    'Date,A\n2020-01-13,"987"\n2020-01-14,"1.012"': "decimal=",
    "Date;A\n2020-01-13;1.5\n2020-01-14;2,5\n2020-01-15;1.5": "'2,5' in row 3",
    HEAD + GOOD + "2020-01-15,closed,2": "'closed' in row 4, column 'A'.*missing=",
    HEAD + GOOD + "2020-01-15,1.5.2,2": r"'1\.5\.2' in row 4",
    HEAD + GOOD + "2020-01-15,1e999,2": "row 4.*too large",
    HEAD + GOOD + "2020-01-13,1.5,2.6": "Rows 2 and 4 are both for 2020-01-13",
    HEAD + GOOD + "2020-02-30,1,2": "'2020-02-30' in row 4 is not a date",
    HEAD + GOOD + "202O-01-15,1,2\n2020-01-16,1,2": "Row 4 has numbers, but '202O-01-15' is not",
    HEAD + "202O-01-12,1,2\n" + GOOD: "Row 2 has numbers",
    HEAD + ",1,2\n" + GOOD: "Row 2 has numbers, but its date is blank",
    HEAD + GOOD + "2020-02,1,2": "different kinds",
    HEAD + GOOD + "2020-01-15,1,234.5,2": "Row 4 has more cells",
    "Date,A\n2020-01-13,1,5\n2020-01-14,2,5": "Row 2 has more cells",
    "Tag,A,B\n2020-01-13,1,234.5,2": "Row 2 has more cells",
    "   2Y  5Y  10Y\n2020-01-13  4.1     3.9": "does not fit",
    HEAD + '2020-01-12,1,"2\n' + GOOD: "Row 2 opens a quotation mark",
    "Date A B\n2020-01-13 1.5 2.5\n2020-01-14     2.5": "Row 3 has 2 cells, not 3",
    "Date,A\n2020-01-13,4.2%\n2020-01-14,0.043": r"'0\.043' in row 3.*percent sign",
    "A,B\n41016,1\n40987,2\n41200,3": "No column of dates",
    "Date,A\n": "No column of dates",
    " \n": "empty",
    "<!DOCTYPE html><html>Not found": "web page",
    "\x89PNG\r\n\x1a\n\0\0\0\rIHDR": "not a text file",
    "PK\x03\x04 cut short": "damaged",
}


@pytest.mark.parametrize(("text", "message"), FAULTS.items(), ids=range(len(FAULTS)))
def test_a_fault_is_named(text, message):
    with pytest.raises(ValueError, match=message):
        cl.read_table(text.encode())


def test_the_arguments_settle_it():
    dates, numbers = b"Date,A\n01/02/2020,1", b"Date;A\n2020-01-13;1.234"
    assert [cl.read_table(dates, dayfirst=d).index[0].month for d in (True, False)] == [2, 1]
    assert [cl.read_table(numbers, decimal=d).iloc[0, 0] for d in ".,"] == [1.234, 1234]
    text = (HEAD + GOOD + "2020-01-15,Closed,-99.99").encode()
    assert cl.read_table(text, missing=["closed", -99.99]).iloc[-1].isna().all()
    assert cl.read_table("Date,Цена\n2020-01-13,1".encode("cp1251"), encoding="cp1251").columns == [
        "Цена"
    ]
    with pytest.raises(ValueError, match="Pass dayfirst=True"):
        cl.read_table(b"Date,A\n13/02/2020,1", dayfirst=False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + GOOD + "Average,1.5,2.5", "left out: row 4, 'Average"),
        (HEAD + GOOD + "2020-01-15,1", "Row 4 has 2 cells"),
        (HEAD + GOOD + "2020-01-15,1,-99.99", "may mark a missing value"),
        ("Date,A,Note\n2020-01-13,1,open\n2020-01-14,2,shut", "'Note' holds text"),
        (HEAD + "Today,1,2\n" + GOOD, "Above the data and left out: row 2"),
        (
            "Date,A,Settles,B\n2020-01-13,1,2020-01-15,2\n2020-01-14,1,2020-01-16,2",
            "'Settles' holds",
        ),
        ("Date,A\nJan 12,1\nJan 13,2", "oddly spaced"),
        ("Date,A,A\n" + GOOD, "Several columns are called 'A'"),
        ("Date;A\n2020-01-13;1,234", "Going by the semicolons"),
    ],
)
def test_a_doubt_warns(text, message):
    with pytest.warns(UserWarning, match=message):
        cl.read_table(text.encode())


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_sheets():
    book = openpyxl.Workbook()
    book.active.append(["Updated", datetime.date(2021, 1, 1)])
    book.create_sheet("Spot").append([datetime.date(2020, 1, 13), 1.5])
    assert cl.read_table(saved(book)).iloc[0, 0] == 1.5
    book.create_sheet("Forward").append([datetime.date(2020, 1, 13), 2.5])
    with pytest.raises(ValueError, match=r"'Spot', 'Forward'\. Choose with sheet="):
        cl.read_table(saved(book))
    assert cl.read_table(saved(book), sheet="Forward").iloc[0, 0] == 2.5
    book["Forward"]["A5"], book["Forward"]["B5"] = datetime.date(2020, 1, 14), "closed"
    with pytest.raises(ValueError, match="'closed' in row 5"):
        cl.read_table(saved(book), sheet="Forward")


def test_a_stray_cell_far_away_is_refused_before_the_sheet_is_loaded():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 1
    with pytest.raises(ValueError, match="1,048,576 rows by 16,384 columns"):
        cl.read_table(saved(book))


def test_sizes_beyond_the_limits_are_refused(tmp_path, monkeypatch):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(grid.MOST_BYTES + 1)
    with pytest.raises(ValueError, match="limit is 1,000 MB"):
        cl.read_table(tmp_path / "huge.csv")
    with pytest.raises(ValueError, match="too large"):
        cl.read_table(b"2020-01-13" + b",1" * grid.MOST_COLUMNS)
    monkeypatch.setattr(workbooks, "MOST_UNPACKED_BYTES", 10**6)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * 2 * 10**6)
    with pytest.raises(ValueError, match="unpacks to 2 MB"):
        cl.read_table(packed.getvalue())
    assert grid.MOST_CELLS > 30 * 366 * 3001


@pytest.mark.parametrize(
    ("source", "message"),
    [("absent.csv", "no file or folder"), ("a,b\n1,2", "StringIO"), (7, "source must be")],
)
def test_a_wrong_source(source, message):
    with pytest.raises(ValueError, match=message):
        cl.read_table(source)


def test_without_its_reader_a_workbook_is_refused_with_a_way_out(monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    openpyxl.Workbook().save(content := io.BytesIO())
    with pytest.raises(ValueError, match=r"python-calamine.*Save the sheet as CSV"):
        cl.read_table(content.getvalue())
