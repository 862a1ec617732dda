"""Cells of a workbook that look empty and are not."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt

from actuarial.errors import InputError
from tabular.sheet import read_sheet


def workbook(cell, *replacements):
    """`replacements` change the XML and the names of its parts, as other programs write them."""
    book, written, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in (["Our figures"], [], ["plan", "x"], ["Mockford", cell]):
        book.active.append(row)
    book.save(written)
    with zipfile.ZipFile(written) as source, zipfile.ZipFile(changed, "w") as target:
        for name in source.namelist():
            xml = source.read(name).decode().replace("<v></v>", "<v/>").replace("<v />", "<v/>")
            for old, new in replacements:
                name, xml = name.replace(old, new), xml.replace(old, new)
            target.writestr(name, xml)
    return changed.getvalue()


def old_workbook():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Data")
    for place, text in {(2, 0): "plan", (2, 1): "x", (3, 0): "Mockford"}.items():
        sheet.write(*place, text)
    sheet.row(3).set_cell_error(1, "#REF!")
    book.save(content)
    return content.getvalue()


def amount(content):
    (row,) = read_sheet(Path("mine.xlsx"), "x", content=content).rows
    return row.amount("x")


FAULTS = {
    "an error": (workbook("#REF!"), "error #REF!"),
    "a formula's error": (
        workbook("=1/0", ('r="B4"', 'r="B4" t="e"'), ("<v/>", "<v>#DIV/0!</v>")),
        "#DIV/0!",
    ),
    "a part of any name": (workbook("#NAME?", ("worksheets/sheet1.xml", "data.xml")), "#NAME?"),
    "never calculated": (workbook("=2+3"), "formula has no calculated value"),
    "a stand-in zero": (workbook("=2+3", ("<v/>", "<v>0</v>")), "formula has no calculated value"),
    "Excel 97": (old_workbook(), "error #REF!"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_cell_is_an_error_with_its_place(fault):
    content, cause = FAULTS[fault]
    with pytest.raises(InputError, match=r"mine\.xlsx: row 4, column x") as refusal:
        amount(content)
    assert cause in str(refusal.value)


def test_a_calculated_formula_gives_its_value():
    assert amount(workbook("=2+3", ("<v/>", "<v>5</v>"))) == 5


def test_a_workbook_cut_short_is_named():
    with pytest.raises(InputError, match=r"mine\.xlsx: the workbook cannot be read"):
        amount(workbook(5)[:-200])
