"""How often pdfplumber and camelot cut a table again, what that rescues, and its share of the CPU time."""

import argparse
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from unittest.mock import patch

from extractors import analysis
from extractors.analysis import Analysis
from extractors.extraction import Box
from extractors.pdf import Pdf, ReadOptions, open_pdf
from extractors.second_cut import contest, suspects
from extractors.second_cut.cutters import Cut, Cutter, cut_page
from extractors.second_cut.signs import uprights_in
from extractors.tables.model import Layout, Table


def _accepted(read: Analysis) -> dict[object, str]:
    """With the cutter of each figure's table."""
    return {
        (plan, slot, best.value): best.table.cut_by if best.table else ""
        for plan, own in read.verdicts.items()
        for slot, verdict in own.items()
        if not verdict.flags and (best := verdict.winner.best)
    }


def _without_signs(table: Table, layout: Layout, rules: list[Box], **_: bool) -> suspects.Suspect:
    area = suspects.area_of(table, layout)
    return suspects.Suspect(table, None if uprights_in(area, rules) else area)


def measure(path: Path) -> Counter[str]:
    counts: Counter[str] = Counter(reports=1)

    def cut(pdf: Pdf, number: int, cutter: Cutter, area: Box | None) -> list[Cut]:
        counts[f"pages cut by {cutter}"] += 1
        return cut_page(pdf, number, cutter, area)

    def timed(pdf: Pdf, first: Analysis, again: Callable[[dict[int, Layout]], Analysis]) -> Analysis:
        start = time.process_time()
        best = contest.with_second_cuts(pdf, first, again)
        counts["ms in second cuts"] += round(1000 * (time.process_time() - start))
        before = _accepted(first)
        winner = next(
            (table.cut_by for one in best.layouts.values() for table in one.tables if table.cut_by), ""
        )
        counts.update(
            f"figures rescued by {cutter or winner}"
            for key, cutter in _accepted(best).items()
            if key not in before
        )
        return best

    start = time.process_time()
    with (
        patch.object(contest, "cut_page", cut),
        patch.object(analysis, "with_second_cuts", timed),
        open_pdf(path, ReadOptions(ocr=False)) as pdf,
    ):
        analysis.analyse(pdf)
    counts["ms in all"] += round(1000 * (time.process_time() - start))
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument(
        "--without-signs", action="store_true", help="cut again even where no cut should differ"
    )
    options = parser.parse_args()
    if options.without_signs:
        patch.object(suspects, "_suspect", _without_signs).start()
    total = Counter(
        {
            f"{what} by {by}": 0
            for by in ("pdfplumber", "camelot")
            for what in ("pages cut", "figures rescued")
        }
    )
    for path in sorted(path for folder in options.folders for path in folder.glob("*.pdf")):
        counts = measure(path)
        total.update(counts)
        if any(name.startswith("pages") for name in counts):
            print(path.name, dict(counts))
    for name, count in total.items():
        print(f"{name}: {count:,}")
    print(f"share of CPU time: {total['ms in second cuts'] / max(total['ms in all'], 1):.1%}")


if __name__ == "__main__":
    main()
