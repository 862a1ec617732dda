"""A workbook's cells as text. calamine gives an empty cell for an error, so those are sought apart."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date

from actuarial.errors import InputError

NOT_CALCULATED = "#NOT CALCULATED"
SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

_Faults = dict[tuple[str, int, int], str]  # by sheet, row and column, both from 0
_FORMULA_OR_ERROR = re.compile(rb"""<(?:\w+:)?f[ >/]|\bt=["']e["']""")
_OPEN_DOCUMENT_ERROR = re.compile(rb"""value-type=["']error["']""")
_CALCULATE_ON_OPENING = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


def sheets_of(content: bytes, name: str) -> Iterator[tuple[str, list[list[str]]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        faults = _faults(content, name)
        for title in book.sheet_names:
            cells = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
            rows = [[_text(cell) for cell in row] for row in cells]
            for (sheet, row, column), fault in faults.items():
                if sheet == title:
                    rows += [[] for _ in range(row + 1 - len(rows))]
                    rows[row] += [""] * (column + 1 - len(rows[row]))
                    rows[row][column] = fault
            yield title, rows
    except CalamineError as error:
        raise InputError(f"{name}: the workbook cannot be read: {error}") from None


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell.isoformat()[:10] if isinstance(cell, date) else str(cell)


def _faults(content: bytes, name: str) -> _Faults:
    try:
        return _xlsx_faults(content) if content.startswith(SIGNATURES[0]) else _xls_faults(content)
    except Exception as error:  # the libraries raise all kinds on a damaged file
        raise InputError(f"{name}: the workbook cannot be read: {error}. Save it as CSV") from None


def _xls_faults(content: bytes) -> _Faults:
    import xlrd

    return {
        (sheet.name, row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#VALUE!")
        for sheet in xlrd.open_workbook(file_contents=content, logfile=io.StringIO()).sheets()
        for row in range(sheet.nrows)
        for column, kind in enumerate(sheet.row_types(row))
        if kind == xlrd.XL_CELL_ERROR
    }


def _xlsx_faults(content: bytes) -> _Faults:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        marks = {  # a sheet's part may have any name
            mark
            for xml in (archive.read(part) for part in archive.namelist() if part.lower().endswith(".xml"))
            for mark in (_FORMULA_OR_ERROR, _CALCULATE_ON_OPENING, _OPEN_DOCUMENT_ERROR)
            if mark.search(xml)
        }
    if _OPEN_DOCUMENT_ERROR in marks:
        raise ValueError("a cell holds a spreadsheet error such as #REF!")
    if _FORMULA_OR_ERROR not in marks:
        return {}
    never_opened = _CALCULATE_ON_OPENING in marks
    formulas = {place for place, kind, _ in _cells(content, values=False) if kind == "f"}
    faults, results = {}, {}
    for place, kind, value in _cells(content, values=True):
        if kind == "e":
            faults[place] = str(value or "#VALUE!")
        elif place in formulas:
            results[place] = "" if kind == "str" and value is None else value
    # Some libraries write 0 for every formula, and leave the calculation to Excel.
    placeholders = (None, 0) if never_opened and not any(results.values()) else (None,)
    return faults | {place: NOT_CALCULATED for place, value in results.items() if value in placeholders}


def _cells(content: bytes, *, values: bool) -> list[tuple[tuple[str, int, int], str, object]]:
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that it does not keep
        sheets = load_workbook(io.BytesIO(content), read_only=True, data_only=values).worksheets
        for sheet in sheets:
            sheet.reset_dimensions()
        return [
            ((sheet.title, row, column), cell.data_type, cell.value)
            for sheet in sheets
            for row, cells in enumerate(sheet.iter_rows())
            for column, cell in enumerate(cells)
        ]
