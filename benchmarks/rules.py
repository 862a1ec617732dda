"""How often each rule fires, and results beside plan-years worked from the page.

python -m benchmarks.rules WORKSPACE [WORKSPACE ...] [--ppd FILE]
"""

import argparse
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

from actuarial.records import PlanHistory, PlanYear
from actuarial.rules import adjust
from actuarial.rules.cost import COST_RATE, TOTAL
from db.histories import reported_histories
from flows.settings import load_settings
from importers.storing import import_file

# Total normal cost at mid-year without expenses, in millions, and the rate at which it was measured.
# A model worked these from the pages of the two reference corpora.
WORKED = {
    ("ak-judicial", 2017): (6.227 * 1.08**0.5, 0.08),
    ("ak-national-guard-naval-militia", 2017): (0.611 * 1.07**0.5, 0.07),
    ("ak-railroad-corporation", 2017): (5.777 * 1.075**0.5, 0.075),
    ("ak-trs", 2021): (48.401 * 1.0738**0.5, 0.0738),
    ("ca-lacers", 2014): (317.185 * 1.0775**0.5, 0.0775),
    ("ca-lacers", 2015): (322.380 * 1.075**0.5, 0.075),
    ("co-denver", 2015): (46.419739, 0.08),
    ("co-public-employee-state-school-division", 2003): (0.165 * 5_140.918, 0.085),
    ("fl-cape-coral-municipal-general-employee", 2016): (6.787 * 1.0775**0.5, 0.0775),
    ("fl-dania-beach-general-employee", 2015): (0.245645 * 1.07**0.5, 0.07),
    ("fl-dania-beach-police-fire", 2015): (1.145724 * 1.0725**0.5, 0.0725),
    ("fl-frs", 2022): (0.1118 * 24_772.207, 0.067),
    ("fl-key-biscayne-police-fire", 2015): (0.905151 * 1.079**0.5, 0.079),
    ("fl-st-pete-beach-fire", 2015): (0.230254 / 1.0775**0.5, 0.0775),
    ("fl-tallahassee-general-employee", 2016): (15.857 * 1.077**0.5, 0.077),
    ("fl-winter-spring", 2008): ((1.387362 - 0.070423) * 1.08**0.5, 0.08),
    ("ga-consolidated-government-columbus-public-safety", 2015): (7.505556 * 1.0614**0.5, 0.0614),
    ("il-homewood-fire-employee", 2016): (0.600559 / 1.0554**0.5, 0.0554),
    ("la-new-orlean-employee", 2020): (11.937129 * 1.0725**0.5, 0.0725),
    ("mi-police-fire-city-detroit-component-i", 2017): (25.414182, 0.0717),
    ("ms-pers", 2020): ((661.1 - 0.0025 * 6_287.441) * 1.0775**0.5, 0.0775),
    ("ms-pers", 2021): ((667.9 - 0.0025 * 6_246.077) * 1.0775**0.5, 0.0775),
    ("ny-ers", 2016): (2_916.374 / 1.07**0.5, 0.07),
    ("oh-strs", 2021): (1_189.664 * 1.0745**0.5, 0.0745),
    ("oh-strs", 2022): (1_344.767 * 1.07**0.5, 0.07),
    ("pa-psers", 2021): (1_963.645 * 1.0725**0.5, 0.0725),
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


def _years(*panels: list[PlanHistory]) -> dict[tuple[str, int], PlanYear]:
    """A plan-year of several panels is the first's."""
    histories = (history for panel in reversed(panels) for history in panel)
    return {(history.plan_id, n): year for history in histories for n, year in history.years.items()}


def _show_worked(years: dict[tuple[str, int], PlanYear]) -> None:
    for (plan_id, number), (worked, rate) in WORKED.items():
        year, verdict = years.get((plan_id, number)), "no normal cost"
        if year and (ours := year.number(TOTAL)):
            other = "" if year.number(COST_RATE) == rate else f"  at {year.number(COST_RATE)}, not {rate}"
            verdict = f"{ours / 1e6 / worked - 1:>+8.2%}{other}"
        print(f"{plan_id:<50}{number} {worked:>10,.2f} {verdict}")


def _show_moves(home: Path, panel: list[PlanHistory], ppd: Path) -> None:
    """The normal costs that importing the Public Plans Database into a copy of the workspace moves."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copytree(home, Path(folder) / "copy"))
        with load_settings(copy).open_workspace() as workspace:
            import_file(workspace, "ppd", ppd)
        after = _years(_adjusted(copy))
    costs = {key: (year, cost) for key, year in _years(panel).items() if (cost := year.number(TOTAL))}
    print(f"Of {len(costs)} normal costs in {home.name}, the import moves these by over 2%:")
    for key, (year, cost) in costs.items():
        new = after[key].number(TOTAL) if key in after else None
        if new is None or abs(new / cost - 1) > 0.02:
            moved = f"{new / cost - 1:+.1%} ({after[key].values[TOTAL].origin})" if new else "lost"
            print(f"  {key[0]:<42}{key[1]} {year.values[TOTAL].origin:<8} {moved}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workspaces", nargs="+", type=Path)
    parser.add_argument("--ppd", type=Path, help="the Public Plans Database, to see what importing it moves")
    options = parser.parse_args()
    panels = [_adjusted(home) for home in options.workspaces]
    counts = [firings(panel) for panel in panels]
    for rule in sorted(set().union(*counts)):
        print(f"{rule:<40}", *(f"{count[rule]:>6}" for count in counts))
    _show_worked(_years(*panels))
    if options.ppd:
        _show_moves(options.workspaces[0], panels[0], options.ppd)


if __name__ == "__main__":
    main()
