"""`funding`: how well plans are funded, and what goes with it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from actuarial.errors import InputError, UsageError
from actuarial.wording import counted
from pensionpanel import options
from pensionpanel.console import say

if TYPE_CHECKING:
    from actuarial.analyses.funding import Funding

app = typer.Typer()
funding = typer.Typer(help="Funding behaviour, after Mitchell and Smith (1994).", no_args_is_help=True)
app.add_typer(funding, name="funding", rich_help_panel="Analyses")

Plans = Annotated[
    Path | None, typer.Option("--from", help="Your own file of plans, in place of the panel.", readable=False)
]
Years = Annotated[str, typer.Option(help="Such as 2010 or 2005-2015.")]
_PAPERS = ("paper_coefficient", "paper_standard_error")
_RATIOS = ("stock_ratio", "flow_ratio", "spread")


def _plans(file: Path | None, years: str, plan: str | None = None) -> list["Funding"]:
    from actuarial.plan_facts import parse_years
    from flows.settings import load_settings
    from pensionpanel.analyses.funding_data import from_file, from_panel
    from pensionpanel.analyses.inputs import panel_plans

    first, last = parse_years(years)
    plans = (
        [one for one in from_file(file) if plan in (None, one.plan_id)]
        if file
        else from_panel(panel_plans(load_settings(), plan))
    )
    plans = [
        one
        for one in plans
        if (first or 0) <= one.year <= (last or one.year) and (one.liability or one.required_contribution)
    ]
    if not plans:
        raise InputError(
            f"{file or 'The panel'} has no liability or required contribution for those plans and years."
        )
    return plans


@funding.command()
def ratios(
    file: Plans = None,
    plan: options.OnePlan = None,
    years: Years = "all",
    summary: Annotated[
        bool, typer.Option("--summary", help="Medians and weighted ratios for each year.")
    ] = False,
    form: options.Format = "table",
) -> None:
    """Assets over liability, contributions paid over required, and the assumed return less wage growth."""
    from actuarial.analyses.funding import FundingSummary, summarize_funding
    from pensionpanel.analyses.output import show

    plans = _plans(file, years, plan)
    if summary:
        by_year = {
            year: [one for one in plans if one.year == year] for year in sorted({one.year for one in plans})
        }
        records = [{"year": year, **summarize_funding(own)._asdict()} for year, own in by_year.items()]
    else:
        records = [{name: getattr(one, name) for name in ("plan_id", "year", *_RATIOS)} for one in plans]
    show(records, form, shares=(*_RATIOS, *FundingSummary._fields))


@funding.command()
def liabilities(
    file: Plans = None,
    plan: options.OnePlan = None,
    years: Years = "all",
    rate: Annotated[
        str | None, typer.Option(help="The common rate of PBO-1.", show_default="the plans' mean")
    ] = None,
    form: options.Format = "table",
) -> None:
    """The reported liability beside the paper's four alternatives, each with its stock funding ratio."""
    from actuarial.analyses.funding import alternative_liabilities, ratio
    from actuarial.typed import parse_rate
    from pensionpanel.analyses.output import show

    plans = [one for one in _plans(file, years, plan) if one.liability]
    own = [one.discount_rate for one in plans if one.discount_rate is not None]
    if not own:
        raise InputError(
            f"{file or 'The panel'} has no liability with a discount_rate for those plans and years."
        )
    common, records = parse_rate(rate) if rate else sum(own) / len(own), []
    for one in plans:
        measures = {"reported": one.liability, **alternative_liabilities(one, common)}
        funded = {f"{name}_ratio": ratio(one.market_assets, amount) for name, amount in measures.items()}
        records.append({"plan_id": one.plan_id, "year": one.year, **measures, **funded})
    show(records, form, shares=funded.keys())


@funding.command()
def model(
    states: Annotated[
        Path | None,
        typer.Argument(
            help="By state or plan and year: union, unemployment, private_pay, benefit_rate.", readable=False
        ),
    ] = None,
    without: Annotated[
        str, typer.Option(help="Those of the four that you lack, such as union,benefit_rate; or all.")
    ] = "",
    open_only: Annotated[
        bool, typer.Option("--open-only", help="Leave out plans with over three beneficiaries to a worker.")
    ] = False,
    file: Plans = None,
    years: Years = "all",
    form: options.Format = "table",
) -> None:
    """Estimate the three equations by two-stage least squares. Needs the `econometrics` extra."""
    from actuarial.analyses.funding_model import EQUATIONS, PUBLISHED, fit_funding_model
    from actuarial.methods.standard import choose
    from pensionpanel.analyses.funding_data import SUPPLIED, joined, read_covariates
    from pensionpanel.analyses.output import show

    columns = SUPPLIED if without.lower() == "all" else filter(str.strip, without.split(","))
    omitted = {SUPPLIED[choose(column, SUPPLIED, "variable that you supply")] for column in columns}
    if states is None and len(omitted) < len(SUPPLIED):
        raise UsageError("Give the file STATES, or --without all to use the panel alone.")
    given = read_covariates(states, omitted) if states else {}
    plans = [one for one in _plans(file, years) if not (open_only and one.winding_down)]
    observations, dropped = joined(plans, given, omitted)
    if closed := joined([one for one in plans if one.winding_down], given, omitted)[0]:
        say(
            f"warning: In {counted(len(closed), 'plan-year')} nearly all members are retired, and amounts per"
            " worker can swamp the fit. --open-only leaves them out."
        )
    if dropped:
        say(
            "note: Plan-years left out for want of"
            f" {', '.join(f'{name}: {n:,}' for name, n in dropped.items())}."
        )
    equations = fit_funding_model(observations, omitted)
    for name in EQUATIONS.keys() - {one.dependent for one in equations}:
        say(f"note: The {name} equation is left out, as too few instruments remain to identify it.")
    if form == "json":
        show([equation._asdict() for equation in equations], form)
        return
    tests = {
        one.dependent: {key: getattr(one, key) for key in ("observations", *one._fields[4:])}
        for one in equations
    }
    terms: list[dict[str, Any]] = [
        {
            "equation": one.dependent,
            "term": term,
            "coefficient": value,
            "standard_error": one.standard_errors[term],
        }
        for one in equations
        for term, value in one.coefficients.items()
    ]
    if form == "csv":
        terms = [term | tests[term["equation"]] for term in terms]
    for term in terms:
        term.update(zip(_PAPERS, PUBLISHED[term["equation"]].get(term["term"], (None, None)), strict=True))
    if form == "csv":
        show(terms, form)
    else:
        show(
            [
                term
                | {
                    key: f"{term[key]:,.4g}"
                    for key in ("coefficient", "standard_error", *_PAPERS)
                    if term[key] is not None
                }
                for term in terms
            ],
            form,
        )
        show([{"equation": name, **test} for name, test in tests.items()], form)
