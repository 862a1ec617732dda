"""Time and memory at the usual size of a job and at ten times that."""

import random
from collections.abc import Sequence
from pathlib import Path

from actuarial.states import STATES
from benchmarks.measuring import measure, report
from fixtures.maker.generated import generate
from fixtures.maker.plan import simulate
from importers.ppd_columns import COLUMNS

_REPORTS = 36


def first_and_second_run(paths: Sequence[Path], folder: Path) -> None:
    print(f"run, on {len(paths)} reports")
    first, second = (measure(folder / "home", "run", *paths, "--out", folder / "out") for _ in range(2))
    report("first, with an empty OCR cache", first)
    report("second, with nothing new", second)
    report("second over first", second.over(first))
    report("--help", measure(folder, "--help"))


def more_reports(folder: Path) -> None:
    print("run, on generated reports")
    costs = []
    for count in (_REPORTS, 10 * _REPORTS):
        (reports := folder / f"reports-{count}").mkdir()
        for seed in range(count):
            generate(reports / f"{seed}.pdf", seed)
        costs.append(measure(folder / f"home-{count}", "run", reports, "--out", folder / "out"))
        report(f"{count} reports", costs[-1])
    report("ten times the reports", costs[1].over(costs[0]))


def more_plan_years(folder: Path, fewer: int) -> None:
    census = folder / "census.csv"
    rows = (f"{year},{state},300000,6e7\n" for year in range(2000, 2022) for state in STATES)
    census.write_text("year,state,actives,assets\n" + "".join(rows))
    homes = {count: folder / f"panel-{count}" for count in (fewer, 10 * fewer)}
    for count, home in homes.items():
        write_plans(folder / f"{count}.csv", count)
        measure(home, "import", "census", census)
    steps = (
        ("import", "ppd", "{}.csv"),
        ("estimate", "--out", "{}-estimates.csv"),
        ("run", "--out", "{}-out"),
    )
    for command, option, file in steps:
        print(f"{command}, on made plans")
        costs = [measure(home, command, option, folder / file.format(count)) for count, home in homes.items()]
        for count, cost in zip(homes, costs, strict=True):
            report(f"{count:,} plan-years", cost)
        report("ten times the plan-years", costs[1].over(costs[0]))


def write_plans(path: Path, plan_years: int) -> None:
    """Under the Public Plans Database's names, and with about as many figures a row as it has."""
    draw, lines, number = random.Random(0), list[str](), 9000
    names = [name for name in COLUMNS if name in simulate(0, 1e8, 2020)[2020]]
    while len(lines) < plan_years:
        number, state = number + 1, draw.choice(list(STATES))
        for year, books in simulate(number, 10 ** draw.uniform(7, 9), 2020).items():
            figures = (
                books[name] / (1 if name.endswith(("rate", "ratio", "members")) else 1000) for name in names
            )
            lines.append(
                f"{number},Mock Plan {number},{state},{year},{year}-06-30,Entry"
                f" Age,{','.join(map(str, figures))}\n"
            )
    headings = ",".join(COLUMNS[name] for name in names)
    path.write_text(
        f"ppd_id,PlanName,StateAbbrev,fy,fye,{COLUMNS['cost_method']},{headings}\n"
        + "".join(lines[:plan_years])
    )
