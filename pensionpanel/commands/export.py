"""`export`: the panel as one file."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pensionpanel import options
from pensionpanel.console import complain, say

app = typer.Typer()


@app.command()
@options.with_standard_options
def export(
    out: Annotated[
        Path,
        typer.Option(help="A .csv, .parquet, .dta (Stata), .xlsx or .zip (Frictionless data package) file."),
    ],
    long: Annotated[
        bool, typer.Option("--long", help="One row for each value, with its source, rules and decision.")
    ] = False,
    ppd_names: Annotated[
        bool, typer.Option("--ppd-names", help="Use the Public Plans Database's column names and units.")
    ] = False,
    **standard: Any,
) -> None:
    """Write the panel, with the latest decisions and imports, in the format of the file's extension."""
    from actuarial.wording import counted
    from db.overview import panel_size
    from exporters.writing import export_file
    from flows.job import Job
    from flows.pipeline import current_results
    from flows.settings import load_settings
    from tabular.writers import writer_for

    writer_for(out)  # a wrong extension should not cost a build
    settings = load_settings(**standard)
    with settings.open_workspace() as workspace, current_results(job := Job(workspace, settings)) as session:
        export_file(session, out, as_long=long, ppd_names=ppd_names, cache=workspace.row_cache)
        plans, years, _ = panel_size(session)
    for subject, cause in job.report.failures:
        complain(f"{subject}: {cause}")
    say(f"Wrote {out}: {counted(plans, 'plan')}, {counted(years, 'plan-year')}, by {settings.method}.")
    if job.report.failures:
        raise typer.Exit(1)
