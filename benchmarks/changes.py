"""What a small change costs, as a share of building and writing the whole panel."""

import csv
import shutil
from pathlib import Path

from benchmarks.measuring import measure, report
from benchmarks.scaling import write_plans

_PLAN_YEARS = 4000


def small_changes(ppd: Path | None, folder: Path) -> None:
    print(f"small changes, with {ppd.name if ppd else f'{_PLAN_YEARS:,} made plan-years'} loaded")
    if ppd is None:
        write_plans(ppd := folder / "made.csv", _PLAN_YEARS)
    home, out = folder / "home", folder / "out"
    measure(home, "import", "ppd", ppd)
    alone = shutil.copytree(home, folder / "alone")
    whole = measure(home, "run", "--out", out)
    report("the first run", whole)
    report("a run with nothing new, over it", measure(home, "run", "--out", out).over(whole))
    with (out / "panel.csv").open(encoding="utf-8") as stream:
        plans = list(dict.fromkeys(row["plan_id"] for row in csv.DictReader(stream)))
    commands = {
        "export": ("export", "--out", folder / "panel.csv"),
        "export --long": ("export", "--long", "--out", folder / "long.csv"),
        "run": ("run", "--out", out),
    }
    for plan, (title, command) in zip(plans, commands.items(), strict=False):
        _set_a_fact(home, plan)
        report(f"{title} after one fact, over it", measure(home, *command).over(whole))
    first = measure(alone, *commands["export"])
    report("a first export, which writes no provenance", first)
    _set_a_fact(alone, plans[-1])
    report("export after one fact, over that", measure(alone, *commands["export"]).over(first))


def _set_a_fact(home: Path, plan: str) -> None:
    measure(home, "facts", "set", plan, "admin_expense_share", "0.4%", "--reason", "for a benchmark")
