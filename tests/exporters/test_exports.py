import json
import time
import zipfile
from datetime import date
from functools import partial
from typing import get_args

import pandas as pd
import pyarrow.parquet
import pytest

import pensionpanel
from exporters.panel import PANEL_FIELDS
from exporters.writing import export_file, write_tables
from tabular.table import Column, Kind, Table
from tabular.writers import stata_name
from tests.readings import figure, store_report

READERS = {
    ".csv": pd.read_csv,
    ".parquet": pd.read_parquet,
    ".dta": pd.read_stata,
    ".xlsx": partial(pd.read_excel, engine="openpyxl"),
}


@pytest.mark.parametrize("extension", READERS)
@pytest.mark.parametrize("long", [False, True])
def test_every_format_holds_the_same_figures(demo, tmp_path, extension, long):
    pensionpanel.export(path := tmp_path / f"panel{extension}", long=long)
    wanted, column = (
        (pensionpanel.provenance(), "value") if long else (pensionpanel.panel(), "standard_liability")
    )
    found = READERS[extension](path)
    assert found.shape == wanted.shape
    assert list(found[column].dropna()) == list(wanted[column].dropna()) != []


@pytest.mark.parametrize("long", [False, True])
def test_cached_rows_give_the_same_bytes(demo, workspace, tmp_path, long):
    with workspace.database.read() as session:
        export_file(session, path := tmp_path / "uncached.csv", as_long=long)
    assert path.read_bytes() == (demo / ("provenance.csv" if long else "panel.csv")).read_bytes()


def test_stata_has_short_distinct_names_and_labels(demo, tmp_path):
    names = [stata_name(name) for name in PANEL_FIELDS]
    assert (len(set(names)), max(map(len, names))) == (len(names), 32)
    pensionpanel.export(tmp_path / "panel.dta")
    with pd.io.stata.StataReader(tmp_path / "panel.dta") as reader:
        assert reader.variable_labels()["accrued_liability"] == "Accrued liability (dollars)"


def test_the_codebook_has_every_name_of_the_stata_file(demo, tmp_path):
    pensionpanel.export(tmp_path / "panel.dta")
    codebook = pd.read_csv(demo / "codebook.csv").query("table == 'panel'")
    assert list(pd.read_stata(tmp_path / "panel.dta")) == list(codebook.stata_name) != list(codebook.column)


@pytest.mark.parametrize(
    "rows", [[], [("Cañon", 0.075, 0, date(1969, 6, 30)), (None,) * 4, ("", 5, 2, date(1970, 1, 1))]]
)
def test_parquet_keeps_types_gaps_and_labels(tmp_path, rows):
    columns = [Column(kind, kind, "Label", "Description.", "unit") for kind in get_args(Kind)]
    write_tables(tmp_path / "made.parquet", Table("made", columns, rows))
    found = pyarrow.parquet.read_table(tmp_path / "made.parquet")
    assert [tuple(row.values()) for row in found.to_pylist()] == rows
    assert list(map(str, found.schema.types)) == ["string", "double", "int64", "date32[day]"]
    assert found.schema.field("number").metadata[b"label"] == b"Label"


def test_a_data_package_describes_its_tables(demo, tmp_path):
    pensionpanel.export(tmp_path / "panel.zip")
    with zipfile.ZipFile(tmp_path / "panel.zip") as package:
        resources = json.loads(package.read("datapackage.json"))["resources"]
        assert [resource["name"] for resource in resources] == ["panel", "provenance", "codebook"]
        for resource in resources:
            table, schema = pd.read_csv(package.open(resource["path"])), resource["schema"]
            assert list(table) == [field["name"] for field in schema["fields"]]
            assert not table.duplicated(schema["primaryKey"]).any()


@pytest.mark.parametrize("extension", [".dta", ".xlsx", ".csv"])
def test_ppd_names_come_with_its_units_and_signs(workspace, tmp_path, extension):
    figures = [figure("accrued_liability", 9e11), figure("admin_expenses", 5e7)]
    store_report(workspace, "a.pdf", figures, plan="Teacher Retirement System of Texas", state="TX")
    pensionpanel.export(path := tmp_path / f"ppd{extension}", ppd_names=True)
    (row,) = READERS[extension](path).itertuples()
    assert (row.ppd_id, row.fy, row.ActLiabilities_GASB, row.expense_AdminExpenses) == (108, 2023, 9e8, -5e4)


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
def test_a_name_is_never_a_formula(workspace, tmp_path, extension):
    store_report(workspace, "a.pdf", [figure("accrued_liability", 1e6)], plan="=1+1 Mock Fund")
    pensionpanel.export(path := tmp_path / f"panel{extension}")
    assert (
        READERS[extension](path).plan[0] == {".csv": "'=1+1 Mock Fund", ".xlsx": "=1+1 Mock Fund"}[extension]
    )


@pytest.mark.parametrize("extension", [*READERS, ".zip"])
def test_a_file_that_would_be_the_same_is_left_alone(workspace, tmp_path, extension, monkeypatch):
    store_report(workspace, "a.pdf", [figure("accrued_liability", 1e6)])
    pensionpanel.export(path := tmp_path / f"panel{extension}")
    first, later = path.stat().st_ino, time.localtime(time.time() + 3600)
    monkeypatch.setattr(time, "localtime", lambda *_: later)
    pensionpanel.export(path)
    assert path.stat().st_ino == first
    pensionpanel.export(path, rate="4%")
    assert path.stat().st_ino != first
