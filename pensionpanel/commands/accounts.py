"""`accounts`: pensions as the national accounts record them."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from actuarial.errors import InputError, UsageError
from pensionpanel import options
from pensionpanel.console import say

app = typer.Typer()
accounts = typer.Typer(help="National accounts, after Rassier (2014).", no_args_is_help=True)
app.add_typer(accounts, name="accounts", rich_help_panel="Analyses")


@accounts.command()
def table(
    file: Annotated[
        Path | None, typer.Argument(help="Your own inputs, a row for each table.", readable=False)
    ] = None,
    plan: options.OnePlan = None,
    area: Annotated[str | None, typer.Option(help="Take US or a state from the estimates.")] = None,
    year: options.OneYear = None,
    interest_yield: Annotated[
        str | None, typer.Option(help="Interest received, as a share of all assets.")
    ] = None,
    dividend_yield: Annotated[
        str | None, typer.Option(help="Dividends received, as a share of all assets.")
    ] = None,
    method: options.Method = None,
    rate: options.Rate = None,
    form: options.Format = "table",
) -> None:
    """The 36 lines of pension transactions, with imputed contributions and interest."""
    from actuarial.analyses.accounts import pension_transactions
    from actuarial.typed import parse_rate
    from flows.settings import load_settings
    from pensionpanel.analyses import accounts_data as data
    from pensionpanel.analyses.inputs import read_rows
    from pensionpanel.analyses.output import show

    if sum(map(bool, (file, plan, area))) != 1:
        raise UsageError("Give one of FILE, --plan and --area.")
    if file:
        rows = read_rows(file, data.NEEDED, ("interest", "dividends"))
        cases = [
            (f"{row.text('name')} {row.text('year')}".strip() or f"row {row.number}", one)
            for row, one in rows
        ]
    elif plan:
        cases = [data.of_plan(load_settings(method=method, rate=rate), plan, year)]
    else:
        name, figures, cautions = data.of_area(load_settings(method=method, rate=rate), area or "", year)
        cases = [(name, figures)]
        for caution in cautions:
            say(f"warning: {caution}")
    tables = []
    for name, figures in cases:
        for flow, share in (("interest", interest_yield), ("dividends", dividend_yield)):
            if share:
                figures.setdefault(flow, parse_rate(share) * figures["assets"])
        try:
            tables.append((name, pension_transactions(**figures)))
        except InputError as error:
            raise InputError(f"{file or 'The panel'}: {name}: {error}") from None
    if form == "table":
        first = tables[0][1]
        show(
            [
                {
                    "line": line.line,
                    "transaction": line.title,
                    **{name: lines[at].value for name, lines in tables},
                }
                for at, line in enumerate(first)
            ],
            form,
        )
    else:
        show([{"name": name, **line._asdict()} for name, lines in tables for line in lines], form)
    if any(line.value is None for _, lines in tables for line in lines):
        say("note: The blank lines need property income. Give --interest-yield and --dividend-yield.")


@accounts.command()
def private(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Form 5500 Schedule SB data.", readable=False)
    ],
    rate: Annotated[str, typer.Option(help="The common rate: 5%, or 'bea' for BEA's schedule.")] = "bea",
    method: Annotated[
        str, typer.Option(help="One that changes only the discount rate.")
    ] = "pbgc-termination",
    incomplete: Annotated[
        list[int] | None, typer.Option(help="A year in which plans are missing, to adjust for coverage.")
    ] = None,
    form: options.Format = "table",
) -> None:
    """Private plans' liability and normal cost at a common rate, year by year."""
    from actuarial.analyses.private_plans import tabulate_filings
    from actuarial.discount import parse_discount
    from pensionpanel.analyses.output import show
    from pensionpanel.analyses.schedule_sb import read_filings

    discount, filings = parse_discount(rate, lambda _: {}), []
    for path in files:
        read, notes = read_filings(path)
        filings += read
        for note in notes:
            say(f"note: {note}")
    years = tabulate_filings(filings, discount, method, incomplete or ())
    show([year._asdict() for year in years], form, shares=("discount_rate",))


@accounts.command()
def series(
    method: Annotated[
        Literal["fill", "normal-cost", "liability", "property-income"],
        typer.Argument(help="What to work out."),
    ],
    file: Annotated[
        Path, typer.Argument(help="A row for each year, blank where a value is not known.", readable=False)
    ],
    form: options.Format = "table",
) -> None:
    """Back-cast, interpolate and extrapolate a yearly series."""
    from pensionpanel.analyses.accounts_data import worked_series
    from pensionpanel.analyses.output import show

    try:
        columns = worked_series(method, file)
    except InputError as error:
        raise InputError(f"{file}: {str(error).removeprefix(f'{file}: ')}") from None
    years = sorted({year for column in columns.values() for year in column})
    show(
        [{"year": year, **{name: column.get(year) for name, column in columns.items()}} for year in years],
        form,
    )
