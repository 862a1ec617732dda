"""Extraction against pdfplumber and camelot on every page, and on one very long report."""

import time
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import pdfplumber
import pypdfium2

from benchmarks.measuring import measure, report
from extractors.pdf import ReadOptions
from extractors.report import extract_report


def _cpu_seconds(read: Callable[[Path], object], path: Path) -> float:
    started = time.process_time()
    read(path)
    return time.process_time() - started


def _pdfplumber(path: Path) -> None:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_words()
            page.close()


def _camelot(path: Path) -> None:
    from camelot.io import read_pdf

    with warnings.catch_warnings(action="ignore"):
        try:
            read_pdf(str(path), pages="all", flavor="stream")
        except Exception as error:  # its time so far still counts, which only flatters it
            print(f"  camelot stopped on {path.name}: {error!r}")


def against_the_libraries(paths: Sequence[Path]) -> None:
    print(f"Extraction of {len(paths)} reports in one process, without OCR")
    readers = (partial(extract_report, options=ReadOptions(ocr=False)), _pdfplumber, _camelot)
    # Report by report, so that the machine's other load falls on all three alike.
    seconds = [[_cpu_seconds(read, path) for read in readers] for path in paths]
    ours, *others = map(sum, zip(*seconds, strict=True))
    report("pensionpanel", f"{ours:7.1f} CPU s")
    for name, theirs in zip(("pdfplumber, words", "camelot, stream tables"), others, strict=True):
        report(f"{name} of every page", f"{theirs:7.1f} CPU s; ours is {ours / theirs:.3f} of it")


def long_report(source: Path, folder: Path) -> None:
    print(f"One report made of copies of {source.name}")
    costs = []
    for pages in (200, 2000):
        long, path = pypdfium2.PdfDocument.new(), folder / f"{pages}.pdf"
        while len(long) < pages:
            part = pypdfium2.PdfDocument(source)
            long.import_pages(part, list(range(min(len(part), pages - len(long)))))
        long.save(path)
        costs.append(measure(folder, "extract", "--json", path))
        report(f"{pages:,} pages", costs[-1])
    report("ten times the pages", costs[1].over(costs[0]))
