"""Accuracy on generated reports, whose figures are known by construction."""

import argparse
import json
import tempfile
from pathlib import Path

from extractors.report import extract_report
from fixtures.maker.generated import generate
from fixtures.maker.scoring import Score


def score_seeds(seeds: range, folder: Path) -> Score:
    score = Score()
    for seed in seeds:
        path = folder / f"generated-{seed}.pdf"
        plans, printed = generate(path, seed)
        score.add(path.name, plans, printed, extract_report(path))
    return score


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    parser.add_argument("--count", type=int, default=120, help="how many reports")
    parser.add_argument("--keep", type=Path, help="a folder to leave the reports in")
    parser.add_argument("--misses", action="store_true", help="list the figures that were not found")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        score = score_seeds(range(arguments.first, arguments.first + arguments.count), folder)
    for line in (*(score.missed if arguments.misses else ()), *(f"WRONG {line}" for line in score.wrong)):
        print(line)
    print(json.dumps({name: round(share, 4) for name, share in score.summary().items()}))


if __name__ == "__main__":
    main()
