"""The inputs of the table of pension transactions, for a plan or an area, and the series of a file."""

from pathlib import Path

from actuarial.analyses import series
from actuarial.errors import InputError, UsageError
from actuarial.wording import spans
from flows.estimating import estimate
from flows.settings import Settings
from importers.census import area_code
from pensionpanel.analyses.inputs import panel_year, read_rows
from tabular.sheet import read_sheet

_SAME_NAME = {name: name for name in ("employer_contributions", "member_contributions", "admin_expenses")}
_STANDARD = {
    "normal_cost": "standard_employer_normal_cost",
    "liability": "standard_liability",
    "discount_rate": "standard_rate",
}
_OF_PLAN = _SAME_NAME | _STANDARD | {"benefits": "benefit_payments", "assets": "market_assets"}
_OF_AREA = _SAME_NAME | _STANDARD | {"benefits": "benefits", "assets": "assets"}
_EXPENSES = {"other_expenditure", "admin_expenses"}
NEEDED = tuple(_OF_PLAN)


def of_plan(settings: Settings, plan: str, year: int | None) -> tuple[str, dict[str, float]]:
    title, found = panel_year(settings, plan, year, list(_OF_PLAN.values()))
    figures = {name: found.number(field) or 0 for name, field in _OF_PLAN.items()}
    figures["employer_contributions"] += found.number("nonemployer_contributions") or 0
    figures["normal_cost"] += figures["member_contributions"]
    source = found.values["benefit_payments"].source
    if not (source and "refund" in source.label.lower()):
        figures["benefits"] += found.number("refunds") or 0
    return title, figures


def of_area(settings: Settings, area: str, year: int | None) -> tuple[str, dict[str, float], list[str]]:
    """The table's title, its inputs, and what its reader should be warned of."""
    code = area_code(area)
    if code is None:
        raise UsageError(f"--area: '{area}' is not US or a state.")
    with settings.open_workspace() as workspace, workspace.database.read() as session:
        rows = estimate(session, settings).rows
    needed = {*_OF_AREA.values()} - {"admin_expenses"}
    years = {
        row.year: (row, found)
        for row, found in rows
        if row.area == code and found.keys() >= needed and found.keys() & _EXPENSES
    }
    year = year or max(years, default=0)
    if year not in years:
        raise InputError(
            f"The estimates and the Census data together cover {code} in {spans(years) or 'no year'}."
        )
    row, found = years[year]
    figures = {name: found[measure] for name, measure in _OF_AREA.items() if measure in needed}
    figures["normal_cost"] += figures["member_contributions"]
    figures["admin_expenses"], cautions = _expenses(found)
    if row.lopsided:
        cautions.append(f"The sample is lopsided, so the liability may be far off: it has {row.balance}.")
    return f"{code} {year}", figures, cautions


def _expenses(found: dict[str, float]) -> tuple[float, list[str]]:
    """The accounts count the cost of managing investments, which plans net from their returns.

    The Census Bureau has it in expenditure other than benefits and withdrawals.
    """
    if found.get("other_expenditure", -1) >= found.get("admin_expenses", 0):
        return found["other_expenditure"], []
    return found.get("admin_expenses", 0), [
        "Expenses leave out the cost of managing investments, as the Census data shows no expenditure for it."
    ]


def _columns(path: Path, *needed: str, optional: tuple[str, ...] = ()) -> list[dict[int, float]]:
    read_sheet(path, "year", *needed)
    rows = [figures for _, figures in read_rows(path, ["year"], (*needed, *optional))]
    if len({row["year"] for row in rows}) < len(rows):
        raise InputError(f"{path}: a year has two rows")
    return [{int(row["year"]): row[name] for row in rows if name in row} for name in (*needed, *optional)]


def worked_series(method: str, path: Path) -> dict[str, dict[int, float]]:
    """The columns that a method works out from a file with a row for each year."""
    if method == "property-income":
        rows = read_rows(path, ("year", "bonds", "interest_rate", "equities", "dividend_yield"))
        income = {int(figures.pop("year")): series.property_income(**figures) for _, figures in rows}
        return {
            name: {year: pair[at] for year, pair in income.items()}
            for at, name in enumerate(("interest", "dividends"))
        }
    if method == "normal-cost":
        parts = ("payroll", "active_participants", "employment", "wages")
        cost, benefits, payroll, *coverage = _columns(path, "normal_cost", "benefits", optional=parts)
        for year in set.intersection(*map(set, coverage)):
            payroll.setdefault(year, series.covered_payroll(*(column[year] for column in coverage)))
        return {"payroll": payroll, "normal_cost": series.normal_cost_series(cost, payroll, benefits)}
    if method == "liability":
        assets, ratios, benefits = _columns(path, "assets", "funded_ratio", optional=("benefits",))
        return {"liability": series.liability_series(assets, ratios, benefits)}
    value, indicator, years = _columns(path, "value", optional=("indicator", "year"))
    filled = series.interpolate(series.backcast(value, indicator) if indicator else value, indicator or None)
    return {"value": series.extrapolate(filled, max(years))}
