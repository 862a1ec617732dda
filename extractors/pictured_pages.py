"""Sends to OCR the pictures that may hold what a report's text has not given."""

from collections.abc import Mapping

from extractors.choose.proposals import Slot
from extractors.gaps import needs_left
from extractors.outline.model import Outline
from extractors.pdf import Pdf
from extractors.pdf.triage import mentions_pensions, prints_amounts
from extractors.survey.overview import Overview


def read_pictured_pages(pdf: Pdf, outline: Outline, found: Mapping[str, Mapping[Slot, object]]) -> bool:
    """`found` has each plan's figures. Says whether the report now has more text."""
    overview, waiting = outline.overview, pdf.waiting_pages
    if not waiting or overview.subject != "pension":
        return False
    scans = [number for number in waiting if pdf.is_scan(number)]
    if not any(found.values()):
        return bool(pdf.recognize(waiting, "figures"))
    is_lacking = any(needs_left(overview.kind, slots) for slots in found.values()) or any(
        plan.pays_pensions and plan.type != "cost_sharing" and not found.get(key)
        for key, plan in outline.plans.items()
        if overview.sponsor
    )
    if overview.kind == "annual_report":  # it opens with letters, awards and photographs
        introduction = _end_of_introduction(overview, scans)
        scans = [number for number in scans if number > introduction]
    if not is_lacking:  # a plan's own report may yet have a solvency test, a grid or earlier years
        return not overview.sponsor and bool(pdf.recognize(scans, "tables"))
    illustrated = [
        number
        for number in waiting
        if not pdf.is_scan(number) and mentions_pensions(overview.pages[number - 1].flat)
    ]
    read = pdf.recognize(scans, "tables" if overview.sponsor else "figures")
    return bool(read + pdf.recognize(illustrated, "tables"))


def _end_of_introduction(overview: Overview, scans: list[int]) -> int:
    """The last page of text before the first table that may hold a figure."""
    tables = (page.number for page in overview.pages if page.has_tables and prints_amounts(page.flat))
    return max(set(range(next(tables, 1))).difference(scans))
