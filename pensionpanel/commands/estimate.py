"""`estimate`: state and national totals."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from actuarial.errors import UsageError
from actuarial.wording import counted, spans
from pensionpanel import options
from pensionpanel.console import print_table, say

if TYPE_CHECKING:
    from flows.estimating import Estimate

app = typer.Typer()
_SHOWN = "What to show"
_YEARS_SHOWN = 7


@app.command()
@options.with_standard_options
def estimate(
    out: Annotated[
        Path | None,
        typer.Option(help="A .csv, .parquet, .dta, .xlsx or .zip file for every area, year and measure."),
    ] = None,
    table: Annotated[
        str | None,
        typer.Option(
            help="Print a table: cash, reported, required, solvency, standard, cola, accruals or burden.",
            rich_help_panel=_SHOWN,
        ),
    ] = None,
    chart: Annotated[
        Path | None,
        typer.Option(
            help="Draw liabilities, assets and funded ratios: .png, .svg or .pdf.", rich_help_panel=_SHOWN
        ),
    ] = None,
    area: Annotated[
        str, typer.Option(help="US, a state, or 'states' for all in one year.", rich_help_panel=_SHOWN)
    ] = "US",
    years: Annotated[
        str | None, typer.Option(help="Such as 2002-2006.", show_default="the latest", rich_help_panel=_SHOWN)
    ] = None,
    **standard: Any,
) -> None:
    """Estimate liabilities and normal cost for each state and the nation, by calendar year.

    The plans in the workspace are the sample. It is scaled up by the membership in `import census`.
    """
    from actuarial.estimates.measures import TABLES
    from actuarial.estimates.population import NATION
    from actuarial.estimates.quantities import HEADLINE
    from actuarial.methods.standard import choose
    from actuarial.plan_facts import parse_years
    from exporters.estimates import estimates_table
    from exporters.writing import write_tables
    from flows import estimating
    from flows.settings import load_settings
    from importers.census import area_code
    from tabular.writers import writer_for

    names = TABLES[choose(table, TABLES, "table")] if table else list(HEADLINE)
    code, span = area_code(area), parse_years(years or "")
    if code is None and (area.lower() != "states" or chart):
        raise UsageError(f"--area: '{area}' is not US or a state.")
    if out:
        writer_for(out)
    settings = load_settings(**standard)
    with settings.open_workspace() as workspace, workspace.database.read() as session:
        found = estimating.estimate(session, settings)
    _show(found, names, code, span)
    for note in found.notes:
        say(f"note: {note}")
    for warning in found.warnings(None if out or code == NATION else code):
        say(f"warning: {warning}")
    if out:
        write_tables(out, estimates_table(found.method, found.rows))
        say(f"Wrote {out}: {counted(len(found.rows), 'row')}, for {spans(found.years)}.")
    if chart and code:
        from pensionpanel.plots import draw_estimates

        draw_estimates(chart, found, code)
        say(f"Wrote {chart}.")


def _show(found: "Estimate", names: list[str], area: str | None, span: tuple[int | None, int | None]) -> None:
    from actuarial.estimates.measures import MEASURES

    rows = [
        (row, figures)
        for row, figures in found.rows
        if (span[0] or 0) <= row.year <= (span[1] or row.year) and area in (None, row.area)
    ]
    if not rows:
        raise UsageError(
            f"There are no estimates for that area in those years. They cover {spans(found.years)}."
        )
    if area is None:
        rows = [(row, figures) for row, figures in rows if row.year == rows[-1][0].year]
    elif span == (None, None):
        rows = rows[-_YEARS_SHOWN:]
    lines = [
        [MEASURES[name].label, *(_figure(name, figures.get(name)) for _, figures in rows)] for name in names
    ]
    filled = (row.parts.get("standard_liability") for row, _ in rows)
    lines.append(
        ["Share of the liability filled in", *(f"{part.filled:.0%}" if part else "" for part in filled)]
    )
    lines.append(
        ["Coverage", *("lopsided" if row.lopsided else row.coverage.replace("_", " ") for row, _ in rows)]
    )
    lines.insert(0, ["", *(str(row.year) if area else row.area for row, _ in rows)])
    headings, *body = lines if area else [list(line) for line in zip(*lines, strict=True)]
    title = (
        f"{area or rows[0][0].year}, by {found.method}. Money is in millions of dollars, except per member."
    )
    print_table(headings, body, title=title, right=headings[1:])


def _figure(name: str, value: float | None) -> str:
    from actuarial.estimates.measures import MEASURES

    unit = MEASURES[name].unit
    if value is None:
        return ""
    in_millions = unit == "dollars" and not name.endswith("per_member")
    return f"{value:.2%}" if unit == "fraction" else f"{value / (1e6 if in_millions else 1):,.0f}"
