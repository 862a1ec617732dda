"""Named figures for an analysis, from the rows of a small file or from the panel."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from actuarial.errors import InputError, UsageError
from actuarial.records import PlanHistory, PlanYear
from actuarial.wording import spans
from db.results import load_results
from flows.job import Job
from flows.pipeline import current_results
from flows.settings import Settings
from identity import find_plan
from tabular.sheet import Row, read_sheet

_RATES = ("_rate", "_yield", "_ratio", "return", "union", "unemployment", "unemployment_change")


def read_rows(
    path: Path, needed: Sequence[str], optional: Sequence[str] = ()
) -> Iterator[tuple[Row, dict[str, float]]]:
    """Each row with its figures. One that is optional and blank is left out."""
    rows = list(read_sheet(path, *needed).records())
    if not rows:
        raise InputError(f"{path}: it has headings but no figures")
    for row in rows:
        figures = {
            name: figure for name in (*needed, *optional) if (figure := _figure(row, name)) is not None
        }
        for name in needed:
            with row.naming(name):
                if name not in figures:
                    raise InputError("it is blank")
        yield row, figures


def _figure(row: Row, name: str) -> float | None:
    return (
        row.rate(name, largest_bare=3 if name.endswith("_ratio") else 1.000001)
        if name.endswith(_RATES)
        else row.amount(name)
    )


def panel_plans(settings: Settings, plan: str | None = None) -> list[PlanHistory]:
    with settings.open_workspace() as workspace, current_results(Job(workspace, settings)) as session:
        return list(load_results(session, [find_plan(session, plan).id] if plan else None))


def panel_year(
    settings: Settings, plan: str, year: int | None, needed: Sequence[str]
) -> tuple[str, PlanYear]:
    """With its title. By default, the latest year that has all that is needed."""
    history = next(iter(panel_plans(settings, plan)), None)
    if history is None:
        raise UsageError(f"The panel has no figures for '{plan}'.")
    complete = [number for number, one in history.years.items() if all(name in one.values for name in needed)]
    year = year or max(complete or history.years)
    if year not in history.years:
        raise UsageError(f"The panel has no {year} for {history.plan_id}. It has {spans(history.years)}.")
    if lacking := [name for name in needed if name not in history.years[year].values]:
        raise InputError(f"{history.plan_id} has no {', '.join(lacking)} in {year}.")
    return f"{history.plan_id} {year}", history.years[year]
