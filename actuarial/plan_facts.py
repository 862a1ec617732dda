"""The facts that analysts can set about a plan, and their validation."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from actuarial.errors import UsageError
from actuarial.records import PlanFact
from actuarial.typed import parse_amount, parse_rate

Kind = Literal["yes_no", "fraction", "dollars", "number", "choice"]

EARLIEST_YEAR, LATEST_YEAR = 1940, 2100
_YES_NO = {
    **dict.fromkeys(("yes", "y", "true", "1"), True),
    **dict.fromkeys(("no", "n", "false", "0"), False),
}


@dataclass(frozen=True, slots=True)
class FactType:
    name: str
    kind: Kind
    meaning: str
    choices: tuple[str, ...] = ()
    largest: float | None = None

    @property
    def accepts(self) -> str:
        """What to type, for help and forms."""
        if self.kind == "choice":
            return ", ".join(self.choices)
        if self.kind == "fraction":
            return f"0% to {self.largest:.0%}"
        if self.kind == "number":
            return f"0 to {self.largest:g}"
        return "yes, no" if self.kind == "yes_no" else "dollars"


def _share(name: str, meaning: str, largest: float) -> FactType:
    return FactType(name, "fraction", meaning, largest=largest)


_TYPES = (
    FactType("payroll_includes_drop", "yes_no", "Covered payroll holds the pay of DROP members."),
    _share("drop_payroll_share", "DROP pay as a share of covered payroll.", 0.9),
    FactType(
        "payroll_includes_defined_contribution",
        "yes_no",
        "Covered payroll holds the pay of members who are only in a defined-contribution plan.",
    ),
    _share("defined_contribution_payroll_share", "Their pay as a share of covered payroll.", 0.99),
    FactType("payroll_is_annualized", "yes_no", "Covered payroll is the rate of pay on the valuation date."),
    FactType("normal_cost_includes_admin", "yes_no", "Normal cost holds administrative expense."),
    _share("admin_expense_share", "That expense as a share of payroll, where no load is printed.", 0.1),
    FactType(
        "normal_cost_timing",
        "choice",
        "The point of the year to which normal cost carries interest.",
        choices=("beginning", "middle", "end"),
    ),
    FactType(
        "late_payment_months", "number", "Months of interest in normal cost for late payment.", largest=48
    ),
    FactType("normal_cost_includes_medical", "yes_no", "Normal cost holds the cost of health benefits."),
    _share("medical_cost_share", "That cost as a share of payroll, where it is not printed.", 0.3),
    FactType("normal_cost_omits_death_benefits", "yes_no", "Death benefits or life insurance are left out."),
    _share("death_benefit_share", "Their cost as a share of payroll, where it is not printed.", 0.1),
    FactType("normal_cost_omits_subsidy", "yes_no", "Normal cost is net of what a third party pays."),
    _share("subsidy_share", "That subsidy as a share of payroll; else non-employer contributions.", 0.5),
    FactType("legislated_offset", "dollars", "A yearly amount taken off normal cost by law."),
    _share("legislated_offset_share", "A share of payroll taken off normal cost by law.", 0.5),
    _share("member_pickup_share", "Member contributions that employers pay, as a share of payroll.", 0.3),
    FactType(
        "liability_cost_method",
        "choice",
        "The method behind the accrued liability, where it is not the funding method.",
        choices=("entry_age", "projected_unit_credit", "unit_credit"),
    ),
    FactType("liability_duration", "number", "Duration of the liability, in years.", largest=40),
    _share("retired_liability_share", "Retirees' share of the liability, where it is not printed.", 1.0),
    FactType("average_retirement_age", "number", "When members retire, for --own-figures.", largest=70),
    FactType("exclude_from_estimates", "yes_no", "Leave the plan out of state and national estimates."),
)
FACT_TYPES = {fact.name: fact for fact in _TYPES}


def fact_type(name: str) -> FactType:
    spelled = name.strip().lower().replace("-", "_")
    if spelled in FACT_TYPES:
        return FACT_TYPES[spelled]
    near = difflib.get_close_matches(spelled, FACT_TYPES, n=2)
    hint = f"Did you mean {' or '.join(near)}?" if near else "`pensionpanel facts types` lists them."
    raise UsageError(f"'{name}' is not a plan fact. {hint}")


def parse_fact_value(name: str, text: str) -> bool | float | str:
    fact = fact_type(name)
    word = text.strip().lower().replace("-", "_").replace(" ", "_")
    if fact.kind == "yes_no" and word in _YES_NO:
        return _YES_NO[word]
    if fact.kind == "choice" and word in fact.choices:
        return word
    if fact.kind in ("fraction", "dollars", "number"):
        number = parse_rate(text) if fact.kind == "fraction" else parse_amount(text)
        if number >= 0 and (fact.largest is None or number <= fact.largest):
            return number
    raise UsageError(f"'{text}' is not a value of {fact.name}, which takes {fact.accepts}.")


def check_years(first_year: int | None, last_year: int | None) -> None:
    for year in (first_year, last_year):
        if year is not None and not EARLIEST_YEAR <= year <= LATEST_YEAR:
            raise UsageError(f"{year} is not a fiscal year between {EARLIEST_YEAR} and {LATEST_YEAR}.")
    if first_year is not None and last_year is not None and first_year > last_year:
        raise UsageError(f"The years run backwards, from {first_year} to {last_year}.")


def parse_years(text: str) -> tuple[int | None, int | None]:
    """2003-2010, 2003-, -2010, 2005 or all."""
    cleaned = text.strip().lower().replace("–", "-").replace(" ", "")
    if cleaned in ("", "all"):
        return None, None
    first, dash, last = cleaned.partition("-")
    if not (first or last) or not all(part.isdecimal() for part in (first, last) if part):
        raise UsageError(f"'{text}' is not a range of years. Write it like 2003-2010, 2003-, 2005 or all.")
    if not dash:
        last = first
    years = (int(first) if first else None, int(last) if last else None)
    check_years(*years)
    return years


def check_reason(reason: str) -> str:
    if not reason.strip():
        raise UsageError("A plan fact needs a reason: say where it is written.")
    return reason.strip()


def make_fact(
    name: str,
    text: str,
    reason: str,
    first_year: int | None = None,
    last_year: int | None = None,
    author: str = "",
) -> PlanFact:
    """A fact from what an analyst typed, or a UsageError that says what is wrong."""
    check_years(first_year, last_year)
    value = parse_fact_value(name, text)
    return PlanFact(fact_type(name).name, value, check_reason(reason), first_year, last_year, author)


def fact_in_year(facts: Iterable[PlanFact], name: str, year: int) -> PlanFact | None:
    """The latest fact of that name that covers the year."""
    found = None
    for fact in facts:
        if fact.name == name and (fact.first_year or year) <= year <= (fact.last_year or year):
            found = fact
    return found


def display_value(fact: PlanFact) -> str:
    if isinstance(fact.value, bool):
        return "yes" if fact.value else "no"
    if isinstance(fact.value, str):
        return fact.value
    if fact_type(fact.name).kind == "fraction":
        return f"{fact.value * 100:g}%"
    return f"{fact.value:,.2f}".rstrip("0").rstrip(".")


def display_years(first_year: int | None, last_year: int | None) -> str:
    if first_year == last_year:
        return str(first_year or "all")
    return f"{first_year or ''}-{last_year or ''}"
