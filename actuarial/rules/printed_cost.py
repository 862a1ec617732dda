"""What every source of a normal cost needs: its side, its qualifiers and the basis of its valuation."""

from actuarial.records import Step
from actuarial.rules.basis import Basis, assumption, funding_basis
from actuarial.rules.cost import Cost, Side
from actuarial.rules.expenses import prints_load
from actuarial.rules.ledger import Amount, Assumption, Quantity, Year
from actuarial.rules.liability import LIABILITY
from actuarial.rules.member_share import Share
from actuarial.rules.payroll import PAYROLL
from actuarial.rules.rates import rates_agree


def printed_cost(
    year: Year,
    valuation: Year,
    side: Side,
    amount: Amount,
    payroll: Quantity | None,
    share: Share | None,
    basis: Basis | None,
) -> Cost | None:
    """The figure's qualifiers are those of the first input of its first step."""
    if basis is None:
        return None
    ref = amount.steps[0].inputs[0]
    figure = year.ledger.years[ref.year].values[ref.field]
    date = year.date(LIABILITY, PAYROLL) or (figure.date if ref.year == year.number else None)
    rule, members = share or ("", None)
    return Cost(
        year, valuation, side, amount, basis, date, payroll, members, rule, figure.admin, figure.timing
    )


def assume_no_change(found: Assumption | None, valuation: Year) -> Assumption | None:
    if not found:
        return None
    evidence = (
        f"Not read for {valuation.number}, when this normal cost was measured; the next year's stands in."
    )
    step = Step("assume_no_change", evidence, None, found.step.after, found.step.inputs)
    return Assumption(step, filled=True, guessed=True)


def basis_of(valuation: Year, year: Year) -> Basis | None:
    if valuation is year:
        return funding_basis(year)
    method, rate = (
        assumption(valuation, name) or assume_no_change(assumption(year, name), valuation)
        for name in ("cost_method", "discount_rate")
    )
    return Basis(method, rate) if method and rate else None


def side_of(valuation: Year, total: str, employer: str) -> Side | None:
    """The employers' figure, as in the papers, unless only the total is printed, consistent or explicit."""
    if employer not in valuation or total not in valuation:
        return "employer" if employer in valuation else "total" if total in valuation else None
    only_total_explicit = valuation.values[total].admin and not valuation.values[employer].admin
    if not rates_agree(valuation) or (only_total_explicit and prints_load(valuation)):
        return "total"
    return "employer"
