"""The install cell of docs/colab.md, and every lesson, on the versions that Colab has."""

import json
import re
from pathlib import Path

import nbformat
import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import course_lib as cl
from course_lib.support import resources
from tests.platforms import older

LINES = Path(__file__).with_name("colab.txt").read_text().splitlines()
PINS = [Requirement(line) for line in LINES if not line.startswith("#")]
COLAB = {canonicalize_name(pin.name): pin for pin in PINS}


def install_cell(archive):
    """The page's one cell, with an uploaded file in place of the address, as the page says."""
    page = (older.ROOT / "docs/colab.md").read_text(encoding="utf-8")
    (cell,) = [block for block in re.findall(r"```python\n(.*?)```", page, re.S) if "pip" in block]
    cell, count = re.subn(r'"git\+https://example\.org/.*?"', json.dumps(str(archive)), cell)
    assert count == 1
    return nbformat.v4.new_code_cell(cell)


@pytest.fixture(scope="module")
def before():
    def install(archive):
        use = nbformat.v4.new_code_cell("import course_lib as cl\nprint(cl.__file__)")
        colab = older.Environment.named("colab")
        installing, using = colab.execute([install_cell(archive), use])  # with no restart between
        assert "ERROR" not in str(installing.outputs), installing.outputs
        assert Path(using.outputs[0].text.strip()).is_relative_to(colab.folder)

    return older.Environment.named("colab").once(install)


@pytest.fixture
def colab(before):
    return older.Environment.named("colab")


def test_the_install_cell_replaces_none_of_colabs_packages(colab, before):
    for name, pin in COLAB.items():
        if not pin.marker:  # the others need a newer Python than may be standing in
            assert before[name] in pin.specifier, name
    after = colab.versions()
    assert {name: after.get(name) for name in before} == before
    assert "pca-risk-course" in after.keys() - before.keys()
    for wanted in older.requirements():
        if version := after.get(canonicalize_name(wanted.name)):
            assert version in wanted.specifier, f"{wanted} shuts out {version}"


@pytest.mark.parametrize("lesson", resources.lessons(), ids=lambda path: path.stem)
def test_a_lesson_prints_what_is_stored_and_its_panels_work(colab, lesson):
    older.check_lesson(colab, lesson)


def test_an_upload_is_read(colab):
    # These three traits are what the browser sets.
    printed = colab.printed_by(
        """import ipywidgets, course_lib as cl
upload = ipywidgets.FileUpload(multiple=True)
upload.metadata = [{"name": "AA.csv"}, {"name": "BB.csv"}]
upload.data = [b"Date,Close\\n2020-01-13,1.5", b"Date,Close\\n2020-01-13,2.5"]
upload._counter = 2
print(cl.read_table(upload).iloc[0].to_dict())"""
    )
    assert printed == "{'AA': 1.5, 'BB': 2.5}\n"


def test_no_function_changes_a_table_or_shares_its_numbers(colab):
    printed = colab.printed_by(older.calling("older_copies.py", "try_every_example()"))
    assert set(cl.__all__) - set(printed.split()) == {"load_original"}


def test_what_pandas_2_would_do_otherwise(colab):
    printed = colab.printed_by(
        """import course_lib as cl
rates = cl.load("us_treasury").loc["2022", ["2Y", "10Y"]]
print(cl.read_table(rates.to_csv().encode()).index.equals(rates.index))
gains = cl.changes(rates)["2Y"]
def spoiling(past):
    total, past.iloc[:] = past.sum(), 0
    return total
print(cl.rolling_var(gains, spoiling, 10).equals(cl.rolling_var(gains, lambda x: x.sum(), 10)))
try:
    cl.regress(gains, gains.to_period("D"))
except ValueError as error:
    print("do not overlap" in str(error))"""
    )
    assert printed.split() == ["True"] * 3


def test_workbooks_encodings_and_downloads(colab):
    older.check_files(colab)


def test_the_report(colab, tmp_path):
    older.check_report(colab, tmp_path)
