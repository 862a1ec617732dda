"""`pensionpanel spread`: how far the methods disagree about one plan."""

import json
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from actuarial.errors import InputError, UsageError
from pensionpanel import options
from pensionpanel.console import print_table

if TYPE_CHECKING:
    from actuarial.records import PlanYear
    from actuarial.spread import Restated

app = typer.Typer()

_FIGURES = ("Liability", "Of own", "Funded", "Employer normal cost", "Of pay")


@app.command()
def spread(
    plan: options.PlanArgument,
    year: Annotated[int, typer.Argument(help="The fiscal year.")],
    rate: options.Rate = None,
    assumptions: options.Assumptions = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object for each row.")] = False,
) -> None:
    """Restate one plan and year by every method, at one discount rate, to see how far they differ."""
    from actuarial.rules import adjust
    from actuarial.spread import spread as spread_of
    from actuarial.wording import spans
    from db.histories import reported_histories
    from flows.settings import load_settings
    from flows.standard import standard_for
    from identity import find_plan

    settings = load_settings(rate=rate, assumptions=assumptions)
    with settings.open_workspace() as workspace, workspace.database.read() as session:
        standard = standard_for(session, settings)
        found = find_plan(session, plan)
        name = f"{found.name} ({found.id})"
        history = next(reported_histories(session, [found.id]), None)
    if history is None:
        raise UsageError(f"The panel has no figures for {name}.")
    adjusted = adjust(history, "bea-2013")
    if year not in adjusted.years:
        raise UsageError(f"The panel has no {year} for {name}. It has {spans(adjusted.years)}.")

    rows = spread_of(partial(adjust, history), year, standard)
    if all(row.liability is None and row.employer_normal_cost is None for row in rows):
        raise InputError(f"No method can restate {name} in {year}. Missing: {rows[0].missing}.")
    if as_json:
        for row in rows:
            print(json.dumps({"plan_id": history.plan_id, "year": year, **row._asdict()}))
    else:
        _show(f"{name}, fiscal year {year}", adjusted.years[year], rows)


def _dollars(amount: float | None) -> str:
    return "" if amount is None else f"{amount:,.0f}"


def _share(part: float | None, whole: float | None) -> str:
    return f"{part / whole:.1%}" if part is not None and whole else ""


def _figures(own: "PlanYear", liability: float | None, cost: float | None) -> list[str]:
    return [
        _dollars(liability),
        _share(liability, own.number("adjusted_liability")),
        _share(own.number("market_assets"), liability),
        _dollars(cost),
        _share(cost, own.number("adjusted_payroll")),
    ]


def _show(title: str, own: "PlanYear", rows: list["Restated"]) -> None:
    from actuarial.fields import display

    cost_method = own.values.get("adjusted_cost_method")
    own_basis = display("cost_method", cost_method.value) if cost_method else "plan's own"
    own_rate = display("discount_rate", own.number("adjusted_discount_rate"))
    own_figures = _figures(own, own.number("adjusted_liability"), own.number("adjusted_employer_normal_cost"))
    table = [["plan's own", own_basis, own_rate, *own_figures]]
    for row in rows:
        label = ", ".join(filter(None, (row.method, row.option))) + " *" * row.filled
        basis = display("cost_method", row.basis) if row.basis else own_basis
        figures = _figures(own, row.liability, row.employer_normal_cost)
        table.append([label, basis, display("standard_rate", row.rate), *figures])
    print(title)
    print_table(("Method", "Basis", "Rate", *_FIGURES), table, right=("Rate", *_FIGURES))
    liabilities = [row.liability for row in rows if row.liability]
    if liabilities:
        print(f"The highest liability is {max(liabilities) / min(liabilities) - 1:.0%} above the lowest.")
    if "market_assets" in own.values:
        print("Funded is market assets over the liability.")
    if any(row.filled for row in rows):
        print("* rests on a filled figure; `pensionpanel explain` shows which.")
    for lack in dict.fromkeys(row.missing for row in rows if row.missing):
        methods = dict.fromkeys(row.method for row in rows if row.missing == lack)
        print(f"Missing for {', '.join(methods)}: {lack}")
