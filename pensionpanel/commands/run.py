"""`run`: the main job."""

from pathlib import Path
from typing import Annotated, Any

import typer

from pensionpanel import options
from pensionpanel.console import complain, progress_bar, say

app = typer.Typer()


@app.command()
@options.with_standard_options
def run(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[PATH]...", help="Reports, or folders of them.", show_default=False, readable=False
        ),
    ] = None,
    out: Annotated[Path, typer.Option(help="The folder for panel.csv and its companions.")] = Path("out"),
    jobs: Annotated[
        int | None, typer.Option(min=1, help="Reports to read at once.", show_default="one for each core")
    ] = None,
    ocr: Annotated[bool | None, typer.Option(help="Read scanned pages.", show_default="on")] = None,
    reread: Annotated[bool, typer.Option("--reread", help="Extract every stored report again.")] = False,
    answers: options.Answers = None,
    **standard: Any,
) -> None:
    """Read reports, adjust and standardize their figures, and write the panel.

    Only new reports are read. With no PATH, it reads what `crawl` stored and applies the latest decisions.
    """
    from flows.job import Job
    from flows.launch import launch
    from flows.settings import load_settings
    from flows.summary import attention_lines, summary_lines

    settings = load_settings(jobs=jobs, ocr=ocr, **standard)
    with settings.open_workspace() as workspace:
        job = Job(
            workspace, settings, paths or (), out, reread, progress=progress_bar, answers=answers, say=say
        )
        try:
            report = launch(job)
        finally:
            for subject, cause in job.report.failures:
                complain(f"{subject}: {cause}")
        with workspace.database.read() as session:
            for warning in (*report.warnings, *attention_lines(session)):
                say(f"warning: {warning}")
            print("\n".join(summary_lines(session, report, settings.method, settings.review.first_year)))
    if report.failures:
        raise typer.Exit(1)
