"""The panel: one row for each plan and fiscal year."""

from collections.abc import Iterable, Iterator
from datetime import date

from actuarial.fields import FIELDS, PRINTED_FIELDS, Field
from actuarial.records import PlanHistory, PlanYear, Value
from actuarial.trail import doubted_fields
from actuarial.wholes import Wholes
from tabular.table import Cell, Column, Kind, Table

HEADLINE_RESULTS = (
    "adjusted_employer_normal_cost",
    "standard_method",
    "standard_rate",
    "standard_liability",
    "standard_employer_normal_cost",
)
PANEL_FIELDS = tuple(dict.fromkeys((*PRINTED_FIELDS, *HEADLINE_RESULTS, *FIELDS)))

IDENTITY = (
    Column("plan_id", "string", "Plan id", "The plan's id in the registry."),
    Column("plan", "string", "Plan", "The plan's name."),
    Column("state", "string", "State", "Postal code of the plan's state."),
    Column(
        "year",
        "integer",
        "Fiscal year",
        "The calendar year in which the fiscal year closes. July 1 and January 1 close the year before.",
    ),
)
_NOTES = (
    Column("valuation_date", "date", "Valuation date", "Date of the year's funding valuation."),
    Column("fiscal_year_end", "date", "Fiscal year end", "Date of the year's financial statements."),
    Column(
        "filled_fields",
        "string",
        "Filled-in fields",
        "Results in this row that rest on a stand-in for a figure that was not published or not read.",
    ),
    Column(
        "missing_inputs",
        "string",
        "Missing inputs",
        "For each headline result that is empty, the input that it lacks.",
    ),
    Column("lacking_inputs", "string", "Lacking inputs", "All that the row still needs to be standardized."),
    Column(
        "doubted_fields",
        "string",
        "Doubted fields",
        "Values in this row that fail a check, and the results that rest on them.",
    ),
    Column(
        "part_of",
        "string",
        "Part of",
        "The plan whose row of this year already holds this one. Sum only the rows where it is empty.",
    ),
)
_KINDS: dict[str, Kind] = {"category": "string", "count": "integer"}


def panel_table(histories: Iterable[PlanHistory], wholes: Wholes | None = None) -> Table:
    columns = (*IDENTITY, *(_column(FIELDS[name]) for name in PANEL_FIELDS), *_NOTES)
    return Table("panel", columns, _rows(histories, wholes or {}), key=("plan_id", "year"))


def exported(name: str, value: Value) -> str | float | int:
    """Worked-out amounts are rounded to the dollar, as their cents mean nothing."""
    if isinstance(value.value, str):
        return value.value
    unit = FIELDS[name].unit
    if unit == "count":
        return round(value.value)
    return round(value.value, (2 if value.source else 0) if unit == "dollars" else 10) + 0.0


def _column(field: Field) -> Column:
    description = field.description + (f" One of: {', '.join(field.choices)}." if field.choices else "")
    return Column(field.name, _KINDS.get(field.unit, "number"), field.label, description, field.unit)


def _rows(histories: Iterable[PlanHistory], wholes: Wholes) -> Iterator[list[Cell]]:
    for history in histories:
        for year in history.years.values():
            values = year.values
            filled = [name for name in PANEL_FIELDS if name in values and values[name].origin == "filled"]
            missing = [f"{name}: {year.missing[name]}" for name in HEADLINE_RESULTS if name in year.missing]
            doubted = doubted_fields(history, year.year)
            yield [
                history.plan_id,
                history.name,
                history.state,
                year.year,
                *(exported(name, values[name]) if name in values else None for name in PANEL_FIELDS),
                _date_of(year, "accrued_liability", "actuarial_assets", "solvency_retirees", "discount_rate"),
                _date_of(year, "total_pension_liability", "member_contributions", "employer_contributions"),
                " ".join(filled) or None,
                "; ".join(missing) or None,
                " ".join(dict.fromkeys(lack.need for lack in year.lacking if lack.results)) or None,
                " ".join(name for name in PANEL_FIELDS if name in doubted) or None,
                wholes.get((history.plan_id, year.year)),
            ]


def _date_of(year: PlanYear, *names: str) -> date | None:
    return next((year.values[name].date for name in names if name in year.values), None)
