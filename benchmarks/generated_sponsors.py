"""Accuracy on generated reports of cities, counties, school districts and states."""

import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from fixtures.maker.sponsors.kinds import Kinds
from fixtures.maker.sponsors.report import SponsorReport, generate_sponsor
from fixtures.maker.sponsors.scoring import NEEDED, SponsorScore, score_report


def score_sponsors(
    seeds: Iterable[int], folder: Path, fixed: dict[str, Any], jobs: int
) -> Iterator[tuple[SponsorReport, SponsorScore]]:
    """Leaves each report in the folder, beside its right answers and what was read."""
    reports = [generate_sponsor(folder / f"sponsor-{seed}.pdf", seed, **fixed) for seed in seeds]
    command = [sys.executable, "-m", "pensionpanel", "extract", "--json", "--jobs", str(jobs)]
    paths = [str(report.path) for report in reports]
    printed = subprocess.run([*command, *paths], stdout=subprocess.PIPE, text=True).stdout
    results = {Path(result["file"]).name: result for result in map(json.loads, printed.splitlines())}
    for report in reports:
        if report.path.name not in results:
            raise SystemExit(f"extract printed nothing for {report.path}")
        read = results[report.path.name].get("plans", [])
        answers = [asdict(figure) for figure in report.answers if figure.field in NEEDED]
        record = {"kinds": asdict(report.kinds), "answers": answers, "read": read}
        report.path.with_suffix(".json").write_text(json.dumps(record, default=str, indent=1), "utf-8")
        yield report, score_report(report, read)


def print_scores(scores: Iterable[tuple[SponsorReport, SponsorScore]], misses: bool, by_kind: bool) -> None:
    total = SponsorScore()
    kinds: dict[tuple[str, str], SponsorScore] = defaultdict(SponsorScore)
    for report, score in scores:
        total.include(score)
        for name, value in asdict(report.kinds).items():
            kinds[name, str(value)].include(score)
        print(f"{report.path.name:18} {_brief(score)}  {_switches(report.kinds)}")
        if misses:
            for mark, lines in (("MISSED", score.missed), ("WRONG", score.wrong), ("PLAN", score.confused)):
                print(*(f"    {mark} {line}\n" for line in lines), sep="", end="")
    for (name, value), score in sorted(kinds.items()) if by_kind else ():
        print(f"{f'{name}={value}':30} {_brief(score)}")
    print(json.dumps({name: round(value, 4) for name, value in total.summary().items()}))


def _brief(score: SponsorScore) -> str:
    return (
        "found {found:.2f} headline {headline:.2f} automatic {automatic:.2f}"
        " precision {precision:.3f} strays {strays:2} split {split} merged {merged} invented {invented}"
    ).format(**score.summary())


def _switches(kinds: Kinds) -> str:
    switches = asdict(kinds).items()
    return " ".join(name if on is True else f"{name}={on}" for name, on in switches if on is not False)
