"""`cost`: what a workforce and its unfunded liability cost in full."""

from pathlib import Path
from typing import Annotated, Any

import typer

from actuarial.errors import InputError, UsageError
from pensionpanel import options

app = typer.Typer()
cost = typer.Typer(
    help="The full cost of employment, after Norcross and Hardgrave (2011).", no_args_is_help=True
)
app.add_typer(cost, name="cost", rich_help_panel="Analyses")

File = Annotated[
    Path | None, typer.Argument(help="Your own inputs, a row for each employer or plan.", readable=False)
]
Duration = Annotated[float, typer.Option(help="Of the liability, in years.")]
_OPTIONAL = (
    "policy_offsets",
    "life_insurance",
    "health_insurance",
    "retiree_health",
    "legally_required",
    "workers",
    "budget",
)
_FOR_MARKET = ("member_contributions", "discount_rate")
_WORKFORCE = {
    "pay": "adjusted_payroll",
    "employer_normal_cost": "adjusted_employer_normal_cost",
    "member_contributions": "adjusted_member_contributions",
    "discount_rate": "adjusted_normal_cost_discount_rate",
    "workers": "active_members",
}
_FUND = {
    "liability": "adjusted_liability",
    "market_assets": "market_assets",
    "discount_rate": "adjusted_discount_rate",
}


def _cases(
    file: Path | None,
    plan: str | None,
    year: int | None,
    fields: dict[str, str],
    needed: int,
    optional: tuple[str, ...],
) -> list[tuple[str, dict[str, float]]]:
    """A file needs only the first `needed` of the figures that the panel gives as `fields`."""
    from flows.settings import load_settings
    from pensionpanel.analyses.inputs import panel_year, read_rows

    if bool(file) == bool(plan):
        raise UsageError("Give either FILE or --plan.")
    if file:
        rows = read_rows(file, list(fields)[:needed], (*list(fields)[needed:], *optional))
        return [(row.text("name") or f"row {row.number}", figures) for row, figures in rows]
    title, found = panel_year(load_settings(), plan or "", year, list(fields.values()))
    figures = {name: found.number(field) or 0 for name, field in fields.items()}
    return [
        (
            title,
            figures
            | (
                {"payroll": payroll}
                if "payroll" in optional and (payroll := found.number("adjusted_payroll"))
                else {}
            ),
        )
    ]


@cost.command()
def workers(
    file: File = None,
    plan: options.OnePlan = None,
    year: options.OneYear = None,
    market_rate: Annotated[
        str | None, typer.Option(help="Also value pensions at this rate, such as 3.96%.")
    ] = None,
    duration: Duration = 15,
    form: options.Format = "table",
) -> None:
    """Pay and benefits per worker and as a share of a budget, with pensions valued three ways."""
    from actuarial.analyses.employment import employment_cost, market_normal_cost
    from actuarial.typed import parse_rate
    from pensionpanel.analyses.output import show

    rate, records = parse_rate(market_rate) if market_rate else None, []
    for name, figures in _cases(file, plan, year, _WORKFORCE, 2, (*_OPTIONAL, "market_normal_cost")):
        members, own_rate = (figures.pop(key, None) for key in _FOR_MARKET)
        try:
            if rate is not None and "market_normal_cost" not in figures:
                if members is None or own_rate is None:
                    raise InputError(f"--market-rate needs the columns {' and '.join(_FOR_MARKET)}.")
                employer = figures["employer_normal_cost"] + figures.get("policy_offsets", 0)
                figures["market_normal_cost"] = market_normal_cost(
                    employer, members, own_rate, rate, duration
                )
            records += [
                {"name": name, **line._asdict(), "amount": float(line.amount)}
                for line in employment_cost(**figures)
            ]
        except InputError as error:
            raise InputError(f"{file or 'The panel'}: {name}: {error}") from None
    show(records, form, shares=("share_of_budget",))


@cost.command()
def unfunded(
    market_rate: Annotated[str, typer.Option(help="Such as 3.96%.")],
    file: File = None,
    plan: options.OnePlan = None,
    year: options.OneYear = None,
    duration: Duration = 15,
    employer_payroll: Annotated[
        str | None, typer.Option(help="Give one employer's share, by this payroll.")
    ] = None,
    years: Annotated[int, typer.Option(help="Of amortization.")] = 30,
    growth: Annotated[
        str, typer.Option(help="Of the payments: 0 is level dollar, payroll's growth level percent.")
    ] = "0",
    in_advance: Annotated[
        bool, typer.Option("--in-advance/--in-arrears", help="When each year's payment falls.")
    ] = True,
    form: options.Format = "table",
) -> None:
    """The unfunded liability at a market rate on market assets, an employer's share, and its amortization."""
    from actuarial.analyses.employment import amortization_payment, employer_share, market_unfunded_liability
    from actuarial.typed import parse_amount, parse_rate
    from pensionpanel.analyses.output import show

    rate, rising = parse_rate(market_rate), parse_rate(growth)
    local = parse_amount(employer_payroll) if employer_payroll else None
    records: list[dict[str, Any]] = []
    for name, given in _cases(file, plan, year, _FUND, 3, ("payroll", "employer_payroll")):
        liability, assets = given["liability"], given["market_assets"]
        try:
            owed = market_unfunded_liability(liability, assets, given["discount_rate"], rate, duration)
            record = {"name": name, "at_own_rate": liability - assets, "at_market_rate": owed}
            if (payroll := given.get("employer_payroll", local)) is not None:
                if "payroll" not in given:
                    raise InputError("An employer's share needs the plan's payroll.")
                owed = record["employer_share"] = employer_share(owed, payroll, given["payroll"])
            records.append(
                record
                | {"first_payment": amortization_payment(owed, rate, years, rising, in_advance=in_advance)}
            )
        except InputError as error:
            raise InputError(f"{file or 'The panel'}: {name}: {error}") from None
    if len(records) > 1:
        shared = [key for key in list(records[0])[1:] if all(key in record for record in records)]
        records.append({"name": "Total", **{key: sum(record[key] for record in records) for key in shared}})
    show(records, form, title="Unfunded liability on market assets")
