"""The codebook: what each column of the exported tables means."""

from tabular.table import Column, Table
from tabular.writers import stata_name

_COLUMNS = (
    Column("table", "string", "Table", "The table that has the column."),
    Column("column", "string", "Column", "The column's name."),
    Column("label", "string", "Label", "A short name for people."),
    Column("type", "string", "Type", "string, number, integer or date."),
    Column("unit", "string", "Unit", "The unit of a number. A fraction of 0.075 is 7.5%."),
    Column("description", "string", "Description", "What the column holds."),
    Column(
        "stata_name", "string", "Stata name", "The column's name in a .dta file, which allows 32 letters."
    ),
)


def codebook_table(*tables: Table) -> Table:
    rows = [
        (
            table.name,
            column.name,
            column.label,
            column.kind,
            column.unit or None,
            column.description,
            stata_name(column.name),
        )
        for table in tables
        for column in table.columns
    ]
    return Table("codebook", _COLUMNS, rows, key=("table", "column"))
