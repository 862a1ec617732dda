"""How often each rule fires, and results beside plan-years worked from the page.

python -m benchmarks.rules WORKSPACE [WORKSPACE ...]
"""

import sys
from collections import Counter
from pathlib import Path

from actuarial.records import PlanHistory
from actuarial.rules import adjust
from actuarial.rules.cost import COST_RATE, TOTAL
from db.histories import reported_histories
from flows.settings import load_settings

# Total normal cost at mid-year without expenses, in millions, and the rate at which it was measured.
# A model worked these from the pages of the reference corpus.
WORKED = {
    ("ak-trs", 2021): (48.401 * 1.0738**0.5, 0.0738),
    ("ca-lacers", 2014): (317.185 * 1.0775**0.5, 0.0775),
    ("ca-lacers", 2015): (322.380 * 1.075**0.5, 0.075),
    ("co-public-employee-state-school-division", 2003): (0.165 * 5_140.918, 0.085),
    ("fl-cape-coral-municipal-general-employee", 2016): (6.787 * 1.0775**0.5, 0.0775),
    ("fl-frs", 2022): (0.1118 * 24_772.207, 0.067),
    ("fl-tallahassee-general-employee", 2016): (15.857 * 1.077**0.5, 0.077),
    ("fl-winter-spring", 2008): ((1.387362 - 0.070423) * 1.08**0.5, 0.08),
    ("ms-pers", 2020): ((661.1 - 0.0025 * 6_287.441) * 1.0775**0.5, 0.0775),
    ("ms-pers", 2021): ((667.9 - 0.0025 * 6_246.077) * 1.0775**0.5, 0.0775),
    ("ny-ers", 2016): (2_916.374 / 1.07**0.5, 0.07),
    ("oh-strs", 2021): (1_189.664 * 1.0745**0.5, 0.0745),
    ("oh-strs", 2022): (1_344.767 * 1.07**0.5, 0.07),
    ("tx-trs", 2021): (5_935.746 - 0.0014 * 49_860.307, 0.0725),
    ("tx-trs", 2024): (7_218.630, 0.07),
    ("vt-sers", 2017): (42.704 * 1.0795**0.5, 0.0795),
}


def firings(histories: list[PlanHistory]) -> Counter[str]:
    """The number of plan-years on whose adjusted figures each rule left a step."""
    return Counter(
        rule
        for history in histories
        for year in history.years.values()
        for rule in {step.rule for value in year.values.values() for step in value.steps}
    )


def _adjusted(home: Path) -> list[PlanHistory]:
    if not home.is_dir():
        sys.exit(f"{home}: no such workspace. Make one with `pensionpanel run`.")
    with load_settings(home).open_workspace() as workspace, workspace.database.read() as session:
        return [adjust(history) for history in reported_histories(session)]


def main(homes: list[Path]) -> None:
    panels = [_adjusted(home) for home in homes]
    counts = [firings(panel) for panel in panels]
    for rule in sorted(set().union(*counts)):
        print(f"{rule:<40}", *(f"{count[rule]:>6}" for count in counts))
    years = {
        (history.plan_id, number): year
        for panel in reversed(panels)
        for history in panel
        for number, year in history.years.items()
    }
    for (plan_id, number), (worked, rate) in WORKED.items():
        if (year := years.get((plan_id, number))) and (ours := year.number(TOTAL)):
            other = "" if year.number(COST_RATE) == rate else f"  at {year.number(COST_RATE)}, not {rate}"
            print(f"{plan_id:<42}{number} {worked:>10,.2f} {ours / 1e6 / worked - 1:>+8.2%}{other}")


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]] or sys.exit(__doc__))
