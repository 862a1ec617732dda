"""State and national estimates against the published ones: python -m benchmarks.validation DATA_FOLDER"""

import csv
import sys
import tempfile
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

from actuarial.estimates.population import NATION
from actuarial.estimates.quantities import STANDARD
from actuarial.states import STATES
from db.histories import reported_histories
from flows.estimating import estimate
from flows.settings import load_settings
from importers.census import area_code
from importers.storing import import_file

Series = dict[tuple[str, int], float]

# Billions of dollars, 2002 to 2006: Lenze (2009), Tables 10 and 4.
LENZE_2009 = {
    "standard_liability": (2335.0, 2495.0, 2660.1, 2846.8, 3038.1),
    "standard_employer_normal_cost": (64.9, 65.7, 65.8, 67.6, 71.2),
    "reported_liability": (2560.7, 2730.6, 2902.4, 3088.3, 3296.3),
    "reported_employer_normal_cost": (46.1, 46.9, 47.4, 49.0, 51.7),
}
SAINC70_LINES = {
    "standard_liability": "29",
    "standard_employer_normal_cost": "27",
    "interest": "28",
    "accruals": "4",
    "benefits": "20",
}


class Comparison(NamedTuple):
    national: dict[int, float]  # ours over theirs, less 1
    median_state: dict[int, float]  # of the absolute errors
    errors: Series


def load(home: Path, data: Path) -> None:
    with load_settings(home).open_workspace() as workspace:
        import_file(workspace, "ppd", data / "ppd_2021.csv")
        import_file(workspace, "census", data / "census_state_totals.csv")


def estimated(home: Path, **options: str) -> dict[str, Series]:
    settings = load_settings(home, **options)
    with settings.open_workspace() as workspace, workspace.database.read() as session:
        rows = estimate(session, settings).rows
    return {name: {(row.area, row.year): f[name] for row, f in rows if name in f} for name in LENZE_2009}


def compare(ours: Series, theirs: Series, years: range) -> Comparison:
    errors = {cell: ours[cell] / value - 1 for cell, value in theirs.items() if cell[1] in years and value}
    states = {
        year: [abs(e) for (area, y), e in errors.items() if y == year and area != NATION] for year in years
    }
    return Comparison(
        {year: errors[NATION, year] for year in years},
        {year: median(found) for year, found in states.items() if found},
        errors,
    )


def against_lenze_2009(home: Path) -> dict[str, Comparison]:
    ours, years = estimated(home, method="lenze-2009", rate="6%"), range(2002, 2007)
    return {
        name: compare(
            ours[name], {(NATION, year): 1e9 * v for year, v in zip(years, printed, strict=True)}, years
        )
        for name, printed in LENZE_2009.items()
    }


def against_bea_2016(home: Path, data: Path) -> dict[str, Comparison]:
    ours, rows = estimated(home, method="bea-2013"), _rows(data / "bea_state_pensions_2016.csv")
    columns = {
        "standard_liability": "benefit_entitlements",
        "standard_employer_normal_cost": "employer_normal_cost",
    }
    return {
        name: compare(
            ours[name],
            {
                (area, int(row["year"])): 1e3 * float(row[column])
                for row in rows
                if (area := area_code(row["area"]))
            },
            range(2002, 2012),
        )
        for name, column in columns.items()
    }


def bea_2023(data: Path) -> dict[str, Series]:
    """The lines of BEA's table SAINC70 that are compared."""
    rows = _rows(data / "bea_SAINC70__ALL_AREAS_2000_2022.csv")
    return {
        name: {
            (area, year): 1e3 * float(row[str(year)])
            for row in rows
            if row["LineCode"] == line and (area := area_code(row["GeoName"]))
            for year in range(2000, 2023)
        }
        for name, line in SAINC70_LINES.items()
    }


def against_bea_2023(home: Path, data: Path, **options: str) -> dict[str, Comparison]:
    ours, theirs = estimated(home, **options), bea_2023(data)
    return {name: compare(ours[name], theirs[name], range(2002, 2020)) for name in STANDARD[:2]}


def implied_rates(data: Path) -> dict[int, float]:
    """BEA's interest over the year's opening liability, worked back from the closing one at the same rate."""
    lines, rates = bea_2023(data), {}
    for year in range(2000, 2023):
        closing, interest, cost, benefits = (
            lines[name][NATION, year] for name in ("standard_liability", "interest", "accruals", "benefits")
        )
        rates[year] = interest / (closing - interest - (cost - benefits) / 2)
    return rates


def assumed_rates(home: Path, years: tuple[int, ...]) -> dict[int, list[float]]:
    """Plans' own discount rate and inflation, weighted by their liabilities."""
    with load_settings(home).open_workspace() as workspace, workspace.database.read() as session:
        plans = list(reported_histories(session))
    names, means = ("accrued_liability", "discount_rate", "inflation_rate"), {}
    for year in years:
        found = ([plan.years[year].number(name) for name in names] for plan in plans if year in plan.years)
        weights, *rates = zip(*filter(all, found), strict=True)
        means[year] = [fmean(column, weights) for column in rates]
    return means


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="latin-1", newline="") as stream:
        return list(csv.DictReader(stream, skipinitialspace=True))


def _show(title: str, comparisons: dict[str, Comparison]) -> None:
    print(
        f"\n{title}\n{'':<32}" + "".join(f"{year:>8}" for year in next(iter(comparisons.values())).national)
    )
    for name, (national, states, _) in comparisons.items():
        print(f"  {name:<30}" + "".join(f"{error:>+8.1%}" for error in national.values()))
        if states:
            print(f"    {'median state, absolute':<28}" + "".join(f"{e:>8.1%}" for e in states.values()))


def _show_states(comparisons: dict[str, Comparison], years: range) -> None:
    print(f"\nEach state's mean error, {years[0]}-{years[-1]}: {', '.join(comparisons)}")
    for state in sorted(STATES):
        means = (fmean(found.errors[state, year] for year in years) for found in comparisons.values())
        print(f"  {state}" + "".join(f"{mean:>+8.0%}" for mean in means))


def main(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        load(home, data)
        _show("lenze-2009 at 6%, against the paper", against_lenze_2009(home))
        _show("bea-2013, against BEA's 2016 release", against_bea_2016(home, data))
        _show("bea-2013, against the 2023 release", against_bea_2023(home, data, rate="bea-2018"))
        latest = against_bea_2023(home, data, method="bea-2018")
        _show("bea-2018, against the 2023 release", latest)
        _show_states(latest, range(2002, 2016))
        (held := home / "held.toml").write_text('plan_inflation = "3%"', encoding="utf-8")
        held_inflation = against_bea_2023(home, data, method="bea-2018", assumptions=str(held))
        _show("bea-2018 with plans' inflation held at 3%", held_inflation)
        for year, (rate, inflation) in assumed_rates(home, (2013, 2018)).items():
            print(f"  Plans' own assumptions in {year}: discount rate {rate:.2%}, inflation {inflation:.2%}")
    print("\nThe discount rates that the 2023 release implies")
    print(", ".join(f"{year}: {rate:.2%}" for year, rate in implied_rates(data).items()))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
