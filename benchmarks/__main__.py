"""Speed and memory, as ratios within one run."""

import argparse
import tempfile
from pathlib import Path

import pypdfium2

from benchmarks import changes, extraction, scaling

PARTS = ("pdfplumber", "camelot", "long", "run", "changes", "reports", "plan-years")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "reports", nargs="?", type=Path, default=Path("fixtures/reports"), help="a folder of PDFs"
    )
    parser.add_argument("--ppd", type=Path, help="the Public Plans Database, in place of made plans")
    parser.add_argument("--plan-years", type=int, default=1000, help="the smaller of two sizes")
    parser.add_argument("--only", choices=PARTS, action="append")
    arguments = parser.parse_args()
    paths = sorted(arguments.reports.glob("*.pdf"))
    if not paths:
        parser.error(f"{arguments.reports} holds no PDF")
    with_text = [path for path in paths if _has_text(path)]
    for part in arguments.only or PARTS:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            match part:
                case "pdfplumber" | "camelot":
                    extraction.against_a_library(with_text, part)
                case "long":
                    extraction.long_report(with_text[0], folder)
                case "run":
                    scaling.first_and_second_run(paths, folder)
                case "changes":
                    changes.small_changes(arguments.ppd, folder)
                case "reports":
                    scaling.more_reports(folder)
                case _:
                    scaling.more_plan_years(folder, arguments.plan_years)


def _has_text(path: Path) -> bool:
    pages = list(pypdfium2.PdfDocument(path))
    return sum(page.get_textpage().count_chars() > 100 for page in pages) > len(pages) / 2


if __name__ == "__main__":
    main()
