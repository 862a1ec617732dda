"""Accuracy on generated reports, whose figures are known by construction."""

import argparse
import json
import tempfile
from collections.abc import Iterable
from pathlib import Path

from benchmarks.generated_sponsors import print_scores, score_sponsors
from extractors.report import extract_report
from fixtures.maker.generated import generate
from fixtures.maker.scoring import Score
from fixtures.maker.sponsors.kinds import parse_switch


def score_seeds(seeds: Iterable[int], folder: Path) -> Score:
    score = Score()
    for seed in seeds:
        path = folder / f"generated-{seed}.pdf"
        plans, printed = generate(path, seed)
        score.add(path.name, plans, printed, extract_report(path))
    return score


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    parser.add_argument("--count", type=int, help="how many reports: 120 of plans, or 40 of sponsors")
    parser.add_argument("--seeds", type=int, nargs="+", help="these seeds only")
    parser.add_argument("--keep", type=Path, help="a folder to leave the reports in")
    parser.add_argument("--misses", action="store_true", help="list the figures that were not found")
    sponsors = parser.add_argument_group("sponsors' reports")
    sponsors.add_argument("--sponsors", action="store_true", help="score these, and not plans' own reports")
    sponsors.add_argument("--set", nargs="+", default=[], metavar="SWITCH=VALUE", help="as lag=12 health=no")
    sponsors.add_argument("--by-kind", action="store_true", help="also score each value of each switch")
    sponsors.add_argument("--jobs", type=int, default=1, help="processes that read the reports")
    arguments = parser.parse_args()
    if (arguments.set or arguments.by_kind) and not arguments.sponsors:
        parser.error("--set and --by-kind need --sponsors")
    try:
        fixed = dict(map(parse_switch, arguments.set))
    except ValueError as error:
        parser.error(str(error))
    count = arguments.count or (40 if arguments.sponsors else 120)
    seeds = arguments.seeds or range(arguments.first, arguments.first + count)
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        if arguments.sponsors:
            scores = score_sponsors(seeds, folder, fixed, arguments.jobs)
            print_scores(scores, arguments.misses, arguments.by_kind)
            return
        score = score_seeds(seeds, folder)
    for line in (*(score.missed if arguments.misses else ()), *(f"WRONG {line}" for line in score.wrong)):
        print(line)
    print(json.dumps({name: round(share, 4) for name, share in score.summary().items()}))


if __name__ == "__main__":
    main()
