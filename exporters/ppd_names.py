"""The panel under the Public Plans Database's column names and in its units."""

from collections.abc import Iterator
from dataclasses import replace

from sqlmodel import Session, col, select

from db.tables.plans import Plan
from importers.ppd_columns import ABOUT_THE_PLAN, COLUMNS, PAYMENTS
from tabular.table import Cell, Column, Table

_NAMES = ABOUT_THE_PLAN | COLUMNS
_PPD_ID = Column("ppd_id", "integer", "PPD id", "The plan's id in the Public Plans Database.")


def under_ppd_names(session: Session, table: Table) -> Table:
    """All money is in thousands, so that no file mixes units. Columns that the PPD lacks keep their names."""
    ids = dict(session.exec(select(col(Plan.id), col(Plan.ppd_id))).all())
    divisors = [
        (-1000 if column.name in PAYMENTS else 1000) if column.unit == "dollars" else None
        for column in table.columns
    ]

    def rows() -> Iterator[list[Cell]]:
        for row in table.rows:
            cells = zip(row, divisors, strict=True)
            yield [
                ids[str(row[0])],
                *(cell / by if by and isinstance(cell, float) else cell for cell, by in cells),
            ]

    columns = [_PPD_ID, *map(_renamed, table.columns)]
    return Table(table.name, columns, rows(), tuple(_NAMES.get(name, name) for name in table.key))


def _renamed(column: Column) -> Column:
    return replace(
        column,
        name=_NAMES.get(column.name, column.name),
        unit="thousands of dollars" if column.unit == "dollars" else column.unit,
        description=column.description + " Negative, as in the PPD." * (column.name in PAYMENTS),
    )
