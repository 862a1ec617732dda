"""How much a second reader is sent of a corpus's reports, and whether that holds the key's figures."""

import argparse
import csv
from collections import defaultdict
from pathlib import Path
from statistics import median

from extractors.second_reader.page_choice import read_pages
from extractors.second_reader.requests import CONTEXT_TOKENS, REPORT_TOKENS, requests_for


def keyed_pages(corpus: Path) -> dict[str, list[set[int]]]:
    """By report: for each plan, field and date, the pages that print a right figure."""
    cells: dict[str, dict[tuple[str, ...], set[int]]] = defaultdict(lambda: defaultdict(set))
    with (corpus / "key.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if row["page"] and row["value"] not in ("absent", "unclear"):
                cells[row["file"]][row["plan"], row["field"], row["date"]].add(int(row["page"]))
    return {name: list(own.values()) for name, own in cells.items()}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.second_reader_pages", description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with key.csv and reports/")
    corpus = parser.parse_args().corpus
    rows = []
    print(f"{'':46} {'pages':>6} {'sent':>6} {'tokens':>7} {'figures':>7} {'unsent':>6}")
    for name, cells in keyed_pages(corpus).items():
        report = read_pages(corpus / "reports" / name)
        requests = requests_for(report, CONTEXT_TOKENS, REPORT_TOKENS)
        sent = {page for request in requests for page in request.pages}
        tokens, unsent = sum(one.tokens for one in requests), sum(sent.isdisjoint(cell) for cell in cells)
        rows.append((report.pages, len(sent), tokens, len(cells), unsent))
        print(f"{name:46} {report.pages:6} {len(sent):6} {tokens:7} {len(cells):7} {unsent:6}")
    pages, sent_pages, all_tokens, figures, missed = zip(*rows, strict=True)
    medians = f"{median(pages):6.0f} {median(sent_pages):6.0f} {median(all_tokens):7.0f}"
    print(f"{'medians, and sums of figures':46} {medians} {sum(figures):7} {sum(missed):6}")


if __name__ == "__main__":
    main()
