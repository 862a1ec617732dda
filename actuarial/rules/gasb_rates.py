"""The single discount rate of each year of a GASB schedule, which reports print for the last year only."""

from collections.abc import Iterator

from actuarial.records import Ref, Step
from actuarial.rules.basis import equals_gasb_liability, printed_assumption
from actuarial.rules.interest import GASB, Fit, interest_fits
from actuarial.rules.ledger import Assumption, Ledger, Year, pct

PRINTED, CHANGE = "gasb_discount_rate", "assumption_changes"
ROUND_STEPS = (0.0025, 0.00125, 0.0005)  # boards choose rates on these grids
BLENDED_STEP = 0.0001  # too fine a grid, unless another year has shown how the actuary works interest out
# Of a grid's step. Each of a year's six or more fits lands this near the grid by chance once in 400 times.
WIDEST_SLACK = 1 / 800
LONGEST_GAP = 8  # years; the inside of a ten-year schedule
LARGE_CHANGE = 0.1  # of the liability; new mortality tables seldom move it half as far
NEAR = 0.0002  # a known rate is borne out by a schedule that dates its cash flows more finely


def settle_gasb_rates(ledger: Ledger) -> None:
    """Each kind of evidence is carried as far as it goes before a weaker one is tried."""
    for year in ledger:
        year.gasb_rate = printed_assumption(year, PRINTED) or _from_funding_rate(year)
    _carry_over_unchanged_years(ledger)
    _read_interest(ledger, {year.number: fits for year in ledger if (fits := interest_fits(year))})
    for year in ledger:
        if not year.gasb_rate and GASB in year:
            year.gasb_rate = _same_on_both_sides(year)


def _read_interest(ledger: Ledger, fits: dict[int, list[Fit]]) -> None:
    if not fits:
        return
    exact = exact_rates(fits)
    at_closing_rate = any(closing_rate_of_interest(ledger.years[number]) for number in exact)
    for number in sorted(exact, reverse=True):
        year = ledger.years[number]
        if at_closing_rate:  # an actuary who does so in one year does so in all
            year.gasb_rate = year.gasb_rate or _from_interest(year, exact[number], number)
        elif not year.previous.gasb_rate and not _may_be_closing_rate(year, exact):
            year.previous.gasb_rate = _from_interest(year, exact[number], number - 1)
    _carry_over_unchanged_years(ledger)
    for number in sorted(fits, reverse=True):
        year = ledger.years[number]
        if not year.previous.gasb_rate and (rate := _borne_out(year, fits[number], exact)):
            year.previous.gasb_rate = rate
            _carry_over_unchanged_years(ledger)


def _same_on_both_sides(year: Year) -> Assumption | None:
    """Notes list only the changes, so one's new rate is the next one's old rate."""
    sides = year.around(lambda other: other.gasb_rate, LONGEST_GAP)
    first, last = (side.gasb_rate for side in sides) if sides else (None, None)
    if not sides or not first or not last or first.step.after != last.step.after:
        return None
    evidence = f"Not read for {year.number}, but the same in {sides[0].number} and {sides[1].number}."
    inputs = (*first.step.inputs, *last.step.inputs)
    return Assumption(Step("unchanged_assumption", evidence, None, first.step.after, inputs), filled=True)


def _from_funding_rate(year: Year) -> Assumption | None:
    if not equals_gasb_liability(year) or not (funding := printed_assumption(year, "discount_rate")):
        return None
    evidence = f"The funding rate of {year.number}, as the two liabilities are the same."
    inputs = year.refs("discount_rate", "accrued_liability", "total_pension_liability")
    return Assumption(Step("same_liability", evidence, None, funding.step.after, inputs))


def _carry_over_unchanged_years(ledger: Ledger) -> None:
    """A year that shows no change of assumptions opens and closes on one rate."""
    quiet = [year for year in ledger if year.get(CHANGE) == 0]
    for year in reversed(quiet):
        if year.gasb_rate and not year.previous.gasb_rate:
            year.previous.gasb_rate = _carried(year.gasb_rate, year, year.number)
    for year in quiet:
        if (opening := year.previous.gasb_rate) and not year.gasb_rate:
            year.gasb_rate = _carried(opening, year, year.number - 1)


def _carried(rate: Assumption, quiet: Year, known: int) -> Assumption:
    evidence = f"The GASB rate of {known}: the schedule shows no change of assumptions in {quiet.number}."
    inputs = (*rate.step.inputs, quiet.ref(CHANGE))
    return rate._replace(step=Step("unchanged_assumption", evidence, None, rate.step.after, inputs))


def exact_rates(fits: dict[int, list[Fit]]) -> dict[int, Fit]:
    """By the year of the schedule: the one round rate that gives its interest to the last printed digit."""
    exact = {number: fit for number, some in fits.items() if (fit := _only(_on_grid(some, *ROUND_STEPS)))}
    habits = {(fit.timing, fit.compound) for fit in exact.values()}
    for number in fits.keys() - exact.keys():
        usual = [fit for fit in fits[number] if (fit.timing, fit.compound) in habits]
        if fit := _only(_on_grid(usual, BLENDED_STEP)):
            exact[number] = fit
    return exact


def _on_grid(fits: list[Fit], *steps: float) -> Iterator[Fit]:
    for fit in fits:
        for step in steps:
            rate = round(round(fit.rate / step) * step, 6)
            if fit.slack <= WIDEST_SLACK * step and fit.gives(rate) and 0.01 <= rate <= 0.12:
                yield fit._replace(rate=rate)


def _only(fits: Iterator[Fit]) -> Fit | None:
    found = list(fits)
    return found[0] if len({fit.rate for fit in found}) == 1 else None


def _may_be_closing_rate(year: Year, exact: dict[int, Fit]) -> bool:
    """In the year of a change, some actuaries credit interest at the new rate.

    That is suspected where the year before bore interest at another rate and shows no change of its own,
    and where it would leave the rate unmoved beside a change of assumptions that only a new rate explains.
    """
    is_unmoved = year.gasb_rate and year.gasb_rate.step.after == exact[year.number].rate
    if is_unmoved and abs(year.get(CHANGE, 0)) > LARGE_CHANGE * year.previous[GASB]:
        return True
    before = exact.get(year.number - 1)
    if year.get(CHANGE) == 0 or not before:
        return False
    return before.rate != exact[year.number].rate and not year.previous.get(CHANGE)


def closing_rate_of_interest(year: Year) -> Assumption | None:
    """The new rate, where the year of a change bears interest at it. Its service cost is then at it too."""
    opening, closing = year.previous.gasb_rate, year.gasb_rate
    if not opening or not closing or opening.step.after == closing.step.after:
        return None
    old, new, fits = float(opening.step.after), float(closing.step.after), interest_fits(year)
    fit = next((fit for fit in fits if abs(fit.rate - new) <= NEAR / 2), None)
    if not fit or any(abs(fit.rate - old) <= 4 * NEAR for fit in fits):
        return None
    evidence = f"The schedule for {year.number} is at its new rate: its interest is not that of {pct(old)}."
    inputs = (*closing.step.inputs, *fit.inputs)
    return closing._replace(step=Step("interest_at_new_rate", evidence, None, new, inputs))


def _from_interest(year: Year, fit: Fit, unread: int) -> Assumption:
    evidence = (
        f"Not read for {unread}, but the interest of {year['interest_cost']:,.0f} in the schedule "
        f"of changes for {year.number} is exactly that of {pct(fit.rate)}."
    )
    return Assumption(Step("rate_from_interest", evidence, None, fit.rate, fit.inputs), filled=True)


def _borne_out(year: Year, fits: list[Fit], exact: dict[int, Fit]) -> Assumption | None:
    """The rate of the year before or after, where this year's interest is all but that rate's."""
    timings = {fit.timing for fit in exact.values()}
    for other in (year.previous.previous, year):
        if not (known := other.gasb_rate) or (other is year and year.number in exact):
            continue
        rate = float(known.step.after)
        for fit in fits:
            if abs(fit.rate - rate) <= NEAR and (not timings or fit.timing in timings):
                evidence = (
                    f"Not read for {year.number - 1}. The {pct(rate)} of {other.number} stands in, as the "
                    f"interest in the schedule of changes for {year.number} comes to {pct(fit.rate)}."
                )
                inputs: tuple[Ref, ...] = (*known.step.inputs, *fit.inputs)
                return Assumption(Step("rate_from_interest", evidence, None, rate, inputs), filled=True)
    return None
