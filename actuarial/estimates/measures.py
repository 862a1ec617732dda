"""The measures of Lenze (2009), Tables 3 to 6 and 9 to 13, and of Lenze (2013), Table 1."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import NamedTuple

from actuarial.estimates.areas import AreaYear
from actuarial.estimates.population import Population

Figures = Mapping[str, float]


class Measure(NamedTuple):
    label: str
    unit: str
    formula: Callable[[Figures], float] | None = None  # None: it is estimated or imported under this name


def _money(label: str, formula: Callable[[Figures], float] | None = None) -> Measure:
    return Measure(label, "dollars", formula)


def _ratio(label: str, part: str, whole: str) -> Measure:
    return Measure(label, "fraction", lambda f: f[part] / f[whole])


def _less(label: str, first: str, second: str) -> Measure:
    return _money(label, lambda f: f[first] - f[second])


def _on_basis(basis: str, words: str) -> dict[str, Measure]:
    """Tables 4, 9 and 10 have the same lines, as reported and standardized."""
    cost, liability = f"{basis}_employer_normal_cost", f"{basis}_liability"
    unfunded, income, saving = (f"{basis}_{name}" for name in ("unfunded_liability", "income", "saving"))
    return {
        income: _money(f"Household income, {words}", lambda f: f[cost] + f[f"{basis}_interest"]),
        saving: _less(f"Household saving, {words}", income, "net_benefits"),
        f"{basis}_funding_gain": _less(f"Change in assets less saving, {words}", "change_in_assets", saving),
        unfunded: _less(f"Unfunded liability, {words}", liability, "assets"),
        f"{basis}_funded_ratio": _ratio(f"Funded ratio, {words}", "assets", liability),
        f"{basis}_unfunded_to_payroll": _ratio(
            f"Unfunded liability over payroll, {words}", unfunded, "payroll"
        ),
        f"{basis}_cost_per_member": _money(
            f"Cost per active member, {words}", lambda f: f[cost] / f["active_members"]
        ),
        f"{basis}_cost_to_payroll": _ratio(f"Cost over payroll, {words}", cost, "payroll"),
    }


# Each may use those before it.
MEASURES = {
    "reported_liability": _money("Liability, on plans' own methods and rates"),
    "reported_employer_normal_cost": _money("Employer normal cost, on plans' own methods and rates"),
    "standard_liability": _money("Liability, standardized"),
    "standard_employer_normal_cost": _money("Employer normal cost, standardized"),
    "standard_rate": Measure("Standard discount rate", "fraction"),
    "payroll": _money("Covered payroll"),
    "active_members": Measure("Active members (Census)", "count"),
    "total_members": Measure(
        "All members (Census)",
        "count",
        lambda f: f["active_members"] + f["inactive_members"] + f["beneficiaries"],
    ),
    "assets": _money("Assets (Census)"),
    "change_in_assets": _money("Change in assets (Census)"),
    "employer_contributions": _money("Employer contributions (Census)"),
    "member_contributions": _money("Member contributions (Census)"),
    "investment_earnings": _money("Investment income and gains (Census)"),
    "benefits": _money("Benefits (Census) and withdrawals"),
    "admin_expenses": _money("Administrative expenses"),
    "other_expenditure": _less("Other expenditure (Census)", "expenditure", "benefits"),
    "net_benefits": _less("Benefits less member contributions", "benefits", "member_contributions"),
    "cash_flow": _money(
        "Contributions less expenditure",
        lambda f: f["employer_contributions"] + f["member_contributions"] - f["expenditure"],
    ),
    "member_share": Measure(
        "Members' share of contributions",
        "fraction",
        lambda f: f["member_contributions"] / (f["member_contributions"] + f["employer_contributions"]),
    ),
    "contributions_to_payroll": _ratio(
        "Employer contributions over payroll", "employer_contributions", "payroll"
    ),
    "reported_interest": _money("Interest on the liability, as reported"),
    "reported_rate": _ratio("Plans' own discount rate", "reported_interest", "reported_liability"),
    "standard_interest": _money(
        "Interest on the liability, standardized", lambda f: f["standard_rate"] * f["standard_liability"]
    ),
    **_on_basis("reported", "as reported"),
    **_on_basis("standard", "standardized"),
    "required_contribution": _money("Required contribution"),
    "share_contributed": _ratio("Share of it contributed", "contributed", "required_beside_contributed"),
    "cost_to_required": _ratio(
        "Employer normal cost over it", "reported_employer_normal_cost", "required_contribution"
    ),
    "contributions_to_required": _ratio(
        "Employer contributions over it", "employer_contributions", "required_contribution"
    ),
    "retired_liability": _money("Liability for retirees and beneficiaries"),
    "retired_share": _ratio("Their share of the liability", "retired_liability", "reported_liability"),
    "member_deposits_share": _ratio(
        "Active members' contributions, as a share", "member_deposits", "liability_beside_deposits"
    ),
    "member_deposits_liability": _money(
        "Active members' contributions", lambda f: f["member_deposits_share"] * f["reported_liability"]
    ),
    "employer_financed_share": Measure(
        "Employer-financed part, as a share",
        "fraction",
        lambda f: 1 - f["retired_share"] - f["member_deposits_share"],
    ),
    "employer_financed_liability": _money(
        "Employer-financed part", lambda f: f["employer_financed_share"] * f["reported_liability"]
    ),
    "plans_with_cola_terms": Measure("Plans whose cost-of-living terms are known", "count"),
    "no_automatic_cola": Measure("With none, or ad hoc increases", "count"),
    "automatic_cola": Measure("With automatic increases", "count"),
    "cola_to_2": Measure("Of up to 2%", "count"),
    "cola_to_3": Measure("Of over 2%, up to 3%", "count"),
    "cola_over_3": Measure("Of over 3%", "count"),
    "liability_to_income": _ratio("Liability over personal income", "standard_liability", "personal_income"),
    "unfunded_to_income": _ratio(
        "Unfunded liability over personal income", "standard_unfunded_liability", "personal_income"
    ),
    "cost_to_wages": _ratio(
        "Employer normal cost over state and local wages", "standard_employer_normal_cost", "government_wages"
    ),
    "contributions_to_wages": _ratio(
        "Employer contributions over those wages", "employer_contributions", "government_wages"
    ),
    "bea_liability": _money("Liability (BEA)"),
    "liability_to_bea": _ratio("Standardized liability over it", "standard_liability", "bea_liability"),
    "bea_employer_normal_cost": _money("Employer normal cost (BEA)"),
    "cost_to_bea": _ratio(
        "Standardized cost over it", "standard_employer_normal_cost", "bea_employer_normal_cost"
    ),
    "bea_assets": _money("Assets (BEA)"),
    "bea_admin_expenses": _money("Administrative expenses (BEA)"),
}


def _accrual_table(basis: str) -> list[str]:
    names = (
        "*_employer_normal_cost *_interest *_income net_benefits *_saving change_in_assets *_funding_gain"
        " assets *_liability *_unfunded_liability *_funded_ratio payroll *_unfunded_to_payroll active_members"
        " total_members *_cost_per_member *_cost_to_payroll *_rate"
    )
    return names.replace("*", basis).split()


def _between(first: str, last: str) -> list[str]:
    names = list(MEASURES)
    return names[names.index(first) : names.index(last) + 1]


TABLES = {
    "cash": _between("assets", "contributions_to_payroll"),
    "reported": _accrual_table("reported"),
    "required": _between("required_contribution", "contributions_to_required"),
    "solvency": [*_between("retired_liability", "employer_financed_liability"), "reported_liability"],
    "standard": _accrual_table("standard"),
    "cola": _between("plans_with_cola_terms", "cola_over_3"),
    "accruals": ["standard_employer_normal_cost", "standard_cost_to_payroll"],
    "burden": ["standard_funded_ratio", *_between("liability_to_income", "contributions_to_wages")],
    "bea": _between("bea_liability", "bea_admin_expenses"),
}


def measures(row: AreaYear, population: Population, rate: float | None) -> dict[str, float]:
    """Those that the loaded data allow."""
    figures = population.figures(row.area, row.year) | {name: part.value for name, part in row.parts.items()}
    figures["active_members"] = row.members
    if "benefits" in figures:
        figures["benefits"] += figures.get("withdrawals", figures.get("refunds", 0))
    if row.counts["plans_with_cola_terms"]:
        figures |= {name: row.counts[name] for name in TABLES["cola"]}
    if rate is not None:
        figures["standard_rate"] = rate
    for name, measure in MEASURES.items():
        if measure.formula:
            with suppress(KeyError, ZeroDivisionError):
                figures[name] = measure.formula(figures)
    return {name: figures[name] for name in MEASURES if name in figures}
