"""Normal cost for plans and years that publish none on a comparable method."""

from collections import defaultdict
from typing import NamedTuple

from actuarial.records import Ref
from actuarial.rules import member_share
from actuarial.rules.basis import ENTRY_AGE, borrowed_basis, funding_basis
from actuarial.rules.cost import Cost, payroll_of
from actuarial.rules.formulas import residual_normal_cost, restate_by_duration, trimmed_mean
from actuarial.rules.ledger import Ledger, Year, pct, start
from actuarial.rules.liability import LIABILITY, METHOD, RATE
from actuarial.rules.members import MEMBERS
from actuarial.rules.payroll import PAYROLL

REACH = 7  # years over which a normal cost rate is held; the longest in Lenze (2009)
FEWEST_RESIDUALS = 3


def entry_age_equivalent(year: Year) -> Cost | None:
    """(PV of future employer normal costs - entry age unfunded liability) / PV of future salaries × payroll.

    The aggregate method spreads the unfunded liability through normal cost, and this takes it out again.
    Lenze (2009), appendix, on the District of Columbia and New York State.
    """
    names = ("pv_future_employer_normal_costs", LIABILITY, "actuarial_assets", "pv_future_salaries", PAYROLL)
    if not all(year.get(name) for name in names) or year.is_filled(LIABILITY):
        return None
    basis = funding_basis(year)
    on_entry_age = year.values[METHOD].value == ENTRY_AGE
    if not basis or basis.cost_method != "aggregate" or not on_entry_age or basis.discount_rate != year[RATE]:
        return None
    future_costs, liability, assets, salaries, pay = (year[name] for name in names)
    rate = (future_costs - (liability - assets)) / salaries
    evidence = (
        f"Future employer normal costs of {future_costs:,.0f}, less the entry age unfunded liability of "
        f"{liability - assets:,.0f}, are {pct(rate)} of future salaries; that rate is put on payroll."
    )
    amount = start("entry_age_equivalent", evidence, rate * pay, *year.refs(*names))
    basis = basis.on_method("entry_age_equivalent", "The unfunded liability is taken out.", ENTRY_AGE)
    payroll = payroll_of(year)
    rule, members = member_share.share_of_published(year, year, payroll, in_dollars=False) or ("", None)
    return Cost(
        year, year, "employer", amount, basis, year.date(LIABILITY), payroll, members, rule, from_rate=True
    )


class Residual(NamedTuple):
    year: int
    rate: float  # of payroll, net of member contributions
    inputs: tuple[Ref, ...]


def residual_runs(ledger: Ledger) -> list[list[Residual]]:
    """The residuals of a plan, in groups that share a cost method and a discount rate."""
    runs: dict[tuple[float | str, float], list[Residual]] = defaultdict(list)
    for year in ledger:
        if residual := _residual(year):
            runs[year.values[METHOD].value, year[RATE]].append(residual)
    return [run for run in runs.values() if len(run) >= FEWEST_RESIDUALS]


def _residual(year: Year) -> Residual | None:
    before, names = year.previous, (LIABILITY, RATE, "benefit_payments", MEMBERS, PAYROLL)
    if not all(name in year for name in names) or LIABILITY not in before:
        return None
    if year.is_filled(LIABILITY) or before.is_filled(LIABILITY):
        return None
    if before.values[METHOD].value != year.values[METHOD].value:
        return None
    closing, rate, benefits, members, payroll = (year[name] for name in names)
    opening = before[LIABILITY]
    if before[RATE] != rate:
        if not (duration := before.affirmed("liability_duration")):
            return None
        opening = restate_by_duration(opening, float(duration.value), before[RATE], rate)
    employer = residual_normal_cost(opening, closing, benefits, rate) - members
    return Residual(year.number, employer / payroll, (before.ref(LIABILITY), *year.refs(*names)))


def average_residual(year: Year, runs: list[list[Residual]]) -> Cost | None:
    """Method 3 of Lenze (2013): the trimmed mean of (residual of equation 21 - members) / payroll."""

    def distance(run: list[Residual]) -> int:
        return min(abs(residual.year - year.number) for residual in run)

    run, payroll = min(runs, key=distance, default=None), payroll_of(year)
    if not run or not payroll or distance(run) > REACH:
        return None
    rate = trimmed_mean([residual.rate for residual in run])
    evidence = (
        f"In {len(run)} years from {run[0].year} to {run[-1].year} the liability's growth, apart from "
        f"interest, benefits and member contributions, had a trimmed mean of {pct(rate)} of payroll."
    )
    inputs = (*(ref for residual in run for ref in residual.inputs), *payroll.inputs)
    amount = start("method_3_residual", evidence, rate * payroll.value, *inputs, filled=True)
    basis = borrowed_basis(year.ledger.year(run[0].year), METHOD, RATE)
    rule, members = member_share.actual_member_contributions(year) or ("", None)
    date = year.date(LIABILITY)
    return Cost(
        year,
        year,
        "employer",
        amount,
        basis,
        date,
        payroll,
        members,
        rule,
        "excluded",
        "beginning",
        complete=True,
    )
