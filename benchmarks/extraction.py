"""Extraction against pdfplumber and camelot on every page, and on one very long report."""

import threading
import time
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import median

import pdfplumber
import pypdfium2

from benchmarks.measuring import measure, report
from extractors.pdf import ReadOptions
from extractors.supervisor import Worker

_SETTINGS = {"by default": ReadOptions(cache=None), "with --no-ocr": ReadOptions(ocr=False, cache=None)}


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


def _in_worker(worker: Worker, path: Path, options: ReadOptions) -> float:
    """The worker's time and its supervisor's. The first report bears the cost of loading the libraries."""
    before = worker.cpu_seconds
    job = "extractors.report:extract_report", path.absolute(), options
    return _cpu_seconds(lambda _: worker.read(job, threading.Event()), path) + worker.cpu_seconds - before


def against_a_library(paths: Sequence[Path], library: str) -> None:
    print(f"Extraction of {len(paths)} reports, with no OCR cache, against {library} on every page")
    read = {"pdfplumber": _pdfplumber, "camelot": _camelot}[library]
    workers = {name: Worker() for name in _SETTINGS}
    ours: dict[str, list[float]] = {name: [] for name in _SETTINGS}
    theirs = []
    try:
        for path in paths:  # report by report, so that the machine's other load falls on all alike
            for name, worker in workers.items():
                ours[name].append(_in_worker(worker, path, _SETTINGS[name]))
            theirs.append(_cpu_seconds(read, path))
            report(path.name[:45], "".join(f"{own[-1]:7.1f}" for own in (*ours.values(), theirs)))
    finally:
        for worker in workers.values():
            worker.stop()
    report(library, f"{sum(theirs):7.1f} CPU s")
    for name, own in ours.items():
        each = [other / mine for other, mine in zip(theirs, own, strict=True)]
        spread = f"by report {min(each):.1f} to {max(each):.1f}, median {median(each):.1f}"
        report(f"pensionpanel {name}", f"{sum(own):7.1f} CPU s: {sum(theirs) / sum(own):.1f} x; {spread}")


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
