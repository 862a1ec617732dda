"""Precision and coverage with a second reader's right and spoiled answers, on generated sponsors' reports."""

import argparse
import json
import tempfile
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from pathlib import Path
from random import Random
from typing import Any
from unittest import mock

from benchmarks.spoiling import SPOILERS, spoil_some
from extractors.advice import Advice, Answer
from extractors.pdf import Pdf, open_pdf
from extractors.report import advised_analysis, extraction_of
from extractors.vocabulary import wordings
from fixtures.maker.sponsors.report import SponsorReport, generate_sponsor
from fixtures.maker.sponsors.scoring import NEEDED, SponsorScore, score_report

Plans = list[dict[str, Any]]  # as `extract --json` prints them

SHARES_SPOILED = {"right answers": 0.0, "a tenth spoiled": 0.1, "a third spoiled": 1 / 3, "all spoiled": 1.0}


def right_answers(report: SponsorReport) -> list[Answer]:
    """One printing of each needed figure, as a faultless reader would give them."""
    figures = [figure for figure in report.answers if figure.needed and figure.field in NEEDED]
    Random(report.path.name).shuffle(figures)
    one_each = {(figure.owner, figure.field, figure.date): figure for figure in figures}
    return [
        Answer("a model", one.owner, one.field, one.date, one.value, one.page, one.text)
        for _, one in sorted(one_each.items())
    ]


@contextmanager
def handicapped() -> Iterator[None]:
    """The built-in reader without a third of its wordings, as it meets a report in unfamiliar words."""
    met: Counter[str] = Counter()

    def is_kept(field: str) -> bool:
        """By its place among its field's wordings, so that a new one changes no other field."""
        met[field] += 1
        return bool((zlib.crc32(field.encode()) + met[field]) % 3)

    kept = tuple(one for one in wordings.all_wordings() if is_kept(one.field))
    try:
        with mock.patch.object(wordings, "all_wordings", lambda: kept):
            wordings.wordings_for.cache_clear()
            yield
    finally:
        wordings.wordings_for.cache_clear()


def read_with(pdf: Pdf, answers: Sequence[Answer]) -> Plans:
    extraction = extraction_of(pdf, advised_analysis(pdf, Advice(answers=tuple(answers))))
    plans: Plans = json.loads(json.dumps(asdict(extraction)["plans"], default=str))
    return plans


def scored(report: SponsorReport, plans: Plans) -> SponsorScore:
    """The scorer knows a plan by its amounts, so a flagged answer could make its right figures seem wrong."""
    score, strict = score_report(report, plans), score_report(report, _accepted_only(plans))
    score.wrong, score.counts["wrong"] = strict.wrong, strict.counts["wrong"]
    return score


def _accepted_only(plans: Plans) -> Plans:
    return [plan | {"facts": [one for one in plan["facts"] if one["status"] == "accepted"]} for plan in plans]


def newly_wrong(report: SponsorReport, plans: Plans, alone: Plans) -> list[str]:
    """Wrong figures that are accepted with the answers, and were not without them."""

    def key(plan: dict[str, Any], fact: dict[str, Any]) -> tuple[Any, ...]:
        return plan["name"], *(fact[name] for name in ("field", "date", "value", "status"))

    before = {key(plan, fact) for plan in alone for fact in plan["facts"]}

    def hushed(plan: dict[str, Any]) -> list[dict[str, Any]]:
        return [fact | {"status": "flagged"} if key(plan, fact) in before else fact for fact in plan["facts"]]

    return score_report(report, [plan | {"facts": hushed(plan)} for plan in _accepted_only(plans)]).wrong


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.second_reader", description=__doc__)
    parser.add_argument("--count", type=int, default=8, help="reports")
    parser.add_argument("--first-seed", type=int, default=5000)
    parser.add_argument("--handicap", action="store_true", help="take a third of the built-in wordings away")
    parser.add_argument("--way", choices=SPOILERS, action="append", help="spoil answers only so")
    parser.add_argument("--misses", action="store_true", help="list what right answers leave wrong or missed")
    arguments = parser.parse_args()
    totals = {name: SponsorScore() for name in ("no answers", *SHARES_SPOILED)}
    spoiled: Counter[str] = Counter()
    let_in: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder, handicapped() if arguments.handicap else nullcontext():
        for seed in range(arguments.first_seed, arguments.first_seed + arguments.count):
            report = generate_sponsor(Path(folder) / f"sponsor-{seed}.pdf", seed)
            with open_pdf(report.path) as pdf:
                alone = read_with(pdf, ())
                totals["no answers"].include(scored(report, alone))
                for name, share in SHARES_SPOILED.items():
                    ways = arguments.way or tuple(SPOILERS)
                    answers, wrong = spoil_some(right_answers(report), share, Random(seed), ways)
                    plans = read_with(pdf, answers)
                    score, lines = scored(report, plans), newly_wrong(report, plans, alone)
                    totals[name].include(score)
                    spoiled[name] += len(wrong)
                    let_in[name] += len(lines)
                    if arguments.misses and not share:
                        lines = [*score.missed, *score.wrong, *score.confused]
                    for line in lines:
                        print(f"{name}: {line}")
    print(f"{'':16} {'found':>6} {'automatic':>9} {'precision':>9} {'spoiled':>7} {'newly wrong':>11}")
    for name, total in totals.items():
        shares = "{found:6.3f} {automatic:9.3f} {precision:9.3f}".format(**total.summary())
        print(f"{name:16} {shares} {spoiled[name]:7} {let_in[name]:11}")


if __name__ == "__main__":
    main()
