"""`smoothing`: how far smoothed assets stray from market value."""

from pathlib import Path
from typing import Annotated

import typer

from actuarial.errors import InputError
from pensionpanel import options
from pensionpanel.console import say

app = typer.Typer()
smoothing = typer.Typer(help="Asset smoothing, after Norcross and Hardgrave (2011).", no_args_is_help=True)
app.add_typer(smoothing, name="smoothing", rich_help_panel="Analyses")

Expected = Annotated[str, typer.Option(help="The return that the rule assumes.")]
Recognized = Annotated[str, typer.Option(help="The share of the gap that is closed each year.")]


@smoothing.command()
def replay(
    file: Annotated[
        Path, typer.Argument(help="With the columns year, return and perhaps cash_flow.", readable=False)
    ],
    market: Annotated[str, typer.Option(help="The market value at the start.")],
    actuarial: Annotated[
        str | None, typer.Option(help="The smoothed value at the start.", show_default="the same")
    ] = None,
    expected_return: Expected = "8.25%",
    recognized: Recognized = "20%",
    form: options.Format = "table",
) -> None:
    """Run the rule over actual returns, without cash flows and with them."""
    from actuarial.analyses.smoothing import replay_returns
    from actuarial.typed import parse_amount, parse_rate
    from pensionpanel.analyses.inputs import read_rows
    from pensionpanel.analyses.output import show

    rows = sorted(
        (figures for _, figures in read_rows(file, ("year", "return"), ("cash_flow",))),
        key=lambda row: row["year"],
    )
    years = [int(row["year"]) for row in rows]
    if years != list(range(years[0], years[0] + len(years))):
        raise InputError(f"{file}: it must have each year from {years[0]} to {years[-1]} once")
    start = parse_amount(market), parse_amount(actuarial or market), [row["return"] for row in rows]
    rule = parse_rate(expected_return), parse_rate(recognized, largest_bare=1.000001)
    records = [
        {"year": year, **assets._asdict()}
        for year, assets in zip(years, replay_returns(*start, (), *rule), strict=True)
    ]
    if any("cash_flow" in row for row in rows):
        for record, assets in zip(
            records, replay_returns(*start, [row.get("cash_flow", 0) for row in rows], *rule), strict=True
        ):
            record |= {f"{name}_with_flows": value for name, value in assets._asdict().items()}
    show(records, form, shares=("gap", "gap_with_flows"))


@smoothing.command()
def simulate(
    mean_returns: Annotated[list[str], typer.Argument(metavar="MEAN_RETURN...", help="Such as 2.8% 8.25%.")],
    deviation: Annotated[str, typer.Option(help="The standard deviation of a year's return.")] = "10.3%",
    years: Annotated[int, typer.Option(min=1)] = 11,
    trials: Annotated[int, typer.Option(min=2)] = 10_000,
    seed: Annotated[int, typer.Option(min=0, help="The same seed gives the same result.")] = 0,
    expected_return: Expected = "8.25%",
    recognized: Recognized = "20%",
    starting_gap: Annotated[str, typer.Option(help="Actuarial less market value, over actuarial.")] = "0",
    chart: Annotated[Path | None, typer.Option(help="Draw the gaps: .png, .svg or .pdf.")] = None,
    form: options.Format = "table",
) -> None:
    """The gap between smoothed and market value after some years of random returns."""
    import numpy as np

    from actuarial.analyses.smoothing import simulate_gaps
    from actuarial.typed import parse_rate
    from pensionpanel.analyses.output import show

    rule = (
        parse_rate(expected_return),
        parse_rate(recognized, largest_bare=1.000001),
        parse_rate(starting_gap),
    )
    gaps = {
        mean: simulate_gaps(mean, parse_rate(deviation), years, trials, seed, *rule)
        for mean in map(parse_rate, mean_returns)
    }
    records = [
        {
            "mean_return": mean,
            "mean_gap": float(found.mean()),
            "deviation": float(found.std(ddof=1)),
            **{f"percentile_{at}": float(np.percentile(found, at)) for at in (5, 50, 95)},
            "share_overvalued": float((found > 0).mean()),
        }
        for mean, found in gaps.items()
    ]
    show(records, form, shares=records[0].keys())
    if chart:
        from pensionpanel.plots import draw_gaps

        draw_gaps(chart, gaps, years)
        say(f"Wrote {chart}.")
