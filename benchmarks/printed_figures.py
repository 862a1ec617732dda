"""The methods against what actuaries print: python -m benchmarks.printed_figures WORKSPACE

Each printed figure is hidden in turn, and a method predicts it from the plan's liability and its split.
"""

import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import NamedTuple

from actuarial.discount import Constant
from actuarial.methods import ACCRUED_BENEFIT, BASIS_OF_COST_METHOD, MODEL_METHODS, RATE_ONLY_METHODS
from actuarial.methods.own_accrued import accrued_ratio
from actuarial.methods.own_duration import Sensitivity, low_risk_sensitivity, one_point_sensitivities
from actuarial.records import PlanHistory, Value
from actuarial.rules import adjust
from actuarial.standardize import Standard, standardize
from actuarial.wording import counted
from db.histories import reported_histories
from flows.settings import load_settings

# bea-2018 also changes inflation, which no report does. Its change of rate alone is that of bea-2013.
STANDARDS = {
    "bea-2013": Standard(),
    "bea-2013 --own-figures": Standard(own_figures=True),
    "lenze-2009": Standard("lenze-2009"),
    **{method: Standard(method) for method in RATE_ONLY_METHODS},
}
ONE_POINT, LOW_RISK = "Liability, rate one point away", "Low-default-risk liability"
ACCRUED, ACCRUED_ACTIVE = "Accrued benefits", "Accrued benefits, without retirees"


class Error(NamedTuple):
    figure: str
    standard: str
    plan_id: str
    year: int
    value: float  # predicted over printed, less 1


def errors(histories: Iterable[PlanHistory]) -> Iterator[Error]:
    for reported in histories:
        history = adjust(reported)
        for number, year in history.years.items():
            if not {"adjusted_active_liability", "adjusted_cost_method"} <= year.values.keys():
                continue
            # A funding and a GASB sensitivity at the same rates are one test.
            sides = {(one.rate, one.other_rate): one for one in one_point_sensitivities(year)}
            for printed in sides.values():
                hidden = _without(history, "_rate_minus_1", "_rate_plus_1", "low_risk")
                yield from _of_rate(ONE_POINT, hidden, printed)
            if low := low_risk_sensitivity(year):
                yield from _of_rate(LOW_RISK, _without(history, "low_risk"), low)
            yield from _of_basis(history, number)


def _without(history: PlanHistory, *answers: str) -> PlanHistory:
    """The plan as if it had never printed the fields with these words in their names."""
    years = {
        number: replace(
            year, values={n: v for n, v in year.values.items() if not any(a in n for a in answers)}
        )
        for number, year in history.years.items()
    }
    return replace(history, years=years)


def _of_rate(figure: str, history: PlanHistory, printed: Sensitivity) -> Iterator[Error]:
    values = history.years[printed.year].values
    method = printed.cost_method or str(values["adjusted_cost_method"].value)
    values["adjusted_cost_method"] = Value(method, "derived")
    values["adjusted_discount_rate"] = Value(printed.rate, "derived")
    for name, standard in STANDARDS.items():
        basis = BASIS_OF_COST_METHOD[method] if standard.target_basis else None
        standard = replace(standard, basis=basis, discount=Constant(printed.other_rate))
        ratio = _ratio(history, printed.year, standard)
        yield Error(figure, name, history.plan_id, printed.year, ratio("liability") / printed.ratio - 1)


def _of_basis(history: PlanHistory, number: int) -> Iterator[Error]:
    year = history.years[number]
    names = ("adjusted_active_liability", "adjusted_liability", "adjusted_discount_rate")
    active, total, rate = map(year.number, names)
    printed = accrued_ratio(year, Standard())
    if not (printed and active and total and rate) or year.values[names[0]].origin == "filled":
        return
    expected = {
        ACCRUED_ACTIVE: ("active_liability", printed.value),
        ACCRUED: ("liability", 1 - (1 - printed.value) * active / total),
    }
    hidden = _without(history, "accrued_benefits")
    for name, standard in STANDARDS.items():
        if standard.method in MODEL_METHODS:
            ratio = _ratio(hidden, number, replace(standard, basis=ACCRUED_BENEFIT, discount=Constant(rate)))
            for figure, (part, value) in expected.items():
                yield Error(figure, name, history.plan_id, number, ratio(part) / value - 1)


def _ratio(history: PlanHistory, number: int, standard: Standard) -> Callable[[str], float]:
    values = standardize(history, standard).years[number].values
    return lambda part: float(values[f"standard_{part}"].value) / float(values[f"adjusted_{part}"].value)


def main(home: Path) -> None:
    if not home.is_dir():
        sys.exit(f"{home}: no such workspace. Make one with `pensionpanel run`.")
    found: dict[str, dict[str, list[Error]]] = defaultdict(lambda: defaultdict(list))
    with load_settings(home).open_workspace() as workspace, workspace.database.read() as session:
        for error in errors(reported_histories(session)):
            found[error.figure][error.standard].append(error)
    if not found:
        sys.exit(f"{home}: no plan has a liability with a printed sensitivity or printed accrued benefits.")
    for figure, by_standard in sorted(found.items()):
        cases = by_standard["bea-2013"]
        plans = {case.plan_id for case in cases}
        print(f"\n{figure}: {counted(len(cases), 'figure')} of {counted(len(plans), 'plan')}")
        print(f"  {'':<24}{'median size':>12}{'lowest':>10}{'highest':>10}")
        for name, cases in by_standard.items():
            values = [case.value for case in cases]
            print(f"  {name:<24}{median(map(abs, values)):>12.1%}{min(values):>+10.1%}{max(values):>+10.1%}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
