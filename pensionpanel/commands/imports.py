"""`import`: outside data, each figure with its file, row and column."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from actuarial.errors import InputError, UsageError
from actuarial.wording import counted, spans
from pensionpanel.console import complain, say

if TYPE_CHECKING:
    from importers.storing import ImportReport

app = typer.Typer()
imports = typer.Typer(
    help="Load outside data from CSV or Excel files, with provenance.", no_args_is_help=True
)
app.add_typer(imports, name="import")

Files = Annotated[list[Path], typer.Argument(metavar="FILE...", show_default=False, readable=False)]
_OTHERS = {
    "census": "Census's summary workbooks, state totals or unit file. Estimates scale up to its counts.",
    "yields": "Bond yields from FRED, for use as a discount rate: --rate AAA.",
    "bea": "BEA's state personal income, wages and population, and its pension estimates (SAINC70).",
    "values": "Your own figures: the columns plan, year, field and value, or a column for each field.",
}


@imports.command()
def ppd(
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[FILE]...", show_default=False, readable=False)
    ] = None,
    api: Annotated[bool, typer.Option("--api", help="Download the data in place of reading a file.")] = False,
    first_year: Annotated[int | None, typer.Option(help="With --api: from this fiscal year.")] = None,
    last_year: Annotated[int | None, typer.Option(help="With --api: to this fiscal year.")] = None,
) -> None:
    """The Public Plans Database. Figures read from reports outrank its figures."""
    if api == bool(files) or (files and (first_year or last_year)):
        raise UsageError("Give either a FILE, or --api with the years that you want.")
    if files:
        from importers.ppd_joining import basics_first

        _import("ppd", basics_first(files))
        return
    from crawlers.ppd import download_ppd
    from flows.settings import load_settings
    from importers.ppd_columns import VARIABLES
    from importers.storing import import_file

    settings, name = load_settings(), Path("ppd-api.csv")
    download = download_ppd(settings.crawl, VARIABLES, first_year, last_year)
    with settings.open_workspace() as workspace:
        _show(name, import_file(workspace, "ppd", name, download))


def _command(kind: str) -> Callable[[list[Path]], None]:
    def command(files: Files) -> None:
        _import(kind, files)

    return command


for _kind, _help in _OTHERS.items():
    imports.command(_kind, help=_help)(_command(_kind))


def _import(kind: str, files: list[Path]) -> None:
    from flows.settings import load_settings
    from importers.storing import import_file

    failed = False
    with load_settings().open_workspace() as workspace:
        for path in files:
            try:
                _show(path, import_file(workspace, kind, path))
            except InputError as error:
                complain(str(error))
                failed = True
    raise typer.Exit(int(failed))


def _show(path: Path, report: "ImportReport") -> None:
    if report.new and not report.figures:
        print(f"{path}: imported the names, states or dates of {counted(report.plans, 'plan')}.")
    elif report.new:
        subject = counted(report.plans, "plan") if report.plans else ", ".join(report.measures)
        print(
            f"{path}: imported {counted(report.figures, 'figure')} of {subject}, for {spans(report.years)}."
        )
    else:
        print(f"{path}: imported before; nothing changed.")
    for note in report.notes:
        say(f"note: {note}")
    for warning in report.warnings:
        say(f"warning: {path}: {warning}")
    if report.suspects:
        print(f"{counted(len(report.suspects), 'suspect row')}, flagged for `pensionpanel review`:")
        print("\n".join(f"  {suspect}" for suspect in report.suspects))
