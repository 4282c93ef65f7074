"""Real downloads from twelve providers, against pandas told how to read each one."""

import os
import warnings
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import course_lib as cl

RECIPES = {
    "fred_new_observation_date.csv": {},
    "fred_old_DATE_dot.csv": {"na_values": "."},
    "treasury_archive_two_digit_year.csv": {"date_format": "%m/%d/%y"},
    "treasury_daily_rates_2023.csv": {"date_format": "%m/%d/%Y"},
    "fed_h15_ddp.csv": {"header": 5, "na_values": "ND"},
    "ecb_data_portal.csv": {"usecols": [0, 2]},
    "french_5_factors.csv": {"skiprows": 4, "nrows": 120, "date_format": "%Y%m"},
    "yahoo_classic.csv": {},
    "yfinance_3row_header.csv": {"skiprows": [1, 2]},
    "investing_es_decimal_comma.csv": {
        "date_format": "%d.%m.%Y",
        "decimal": ",",
        "thousands": ".",
        "dtype": {"Fecha": str},
        "converters": {"% var.": lambda cell: float(cell[:-1].replace(",", "."))},
    },
    "bcch_bde_cuadro.xlsx": {"header": 2, "usecols": [0, 1]},
    "boe_glc_nominal_current_month.xlsx": {"sheet_name": "4. spot curve", "skiprows": [0, 1, 2, 4]},
}
CURVES = ("fred", "treasury", "fed", "ecb", "boe")


@pytest.mark.parametrize("name", RECIPES)
def test_provider_file(name, lacking):
    path, recipe = Path(os.environ.get("COURSE_FORMATS", "")) / name, RECIPES[name]
    if not path.exists():
        lacking(f"COURSE_FORMATS does not name a folder that holds {name}")
    with warnings.catch_warnings(action="ignore"):
        read = pd.read_excel if name.endswith("xlsx") else pd.read_csv
        expected = read(path, index_col=0, parse_dates=True, **recipe).sort_index()
    if name.startswith("french"):
        with pytest.warns(UserWarning, match="2 blocks"):
            found = cl.read_table(path)
        expected.index += pd.offsets.MonthEnd(0)
    else:
        found = cl.read_table(path, sheet=recipe.get("sheet_name"))
    assert found.index.tolist() == pd.to_datetime(expected.index).tolist()
    assert_allclose(found, expected.astype(float), rtol=1e-14)
    if name.startswith(CURVES):
        assert cl.tenor_years(found.columns).is_monotonic_increasing
    if name.startswith("boe"):
        assert_allclose(cl.tenor_years(found.columns), expected.columns.astype(float))
        with pytest.raises(ValueError, match="Several sheets"):
            cl.read_table(path)
