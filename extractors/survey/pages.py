"""Classifies each page from its bare text, so that only a few need to be read closely."""

import re
from dataclasses import dataclass
from typing import Literal

from extractors.survey.names import names_in
from extractors.vocabulary.loading import patterns, read

Subject = Literal["pension", "health", "study", "side_study"]

_COVER = patterns("reports.toml", "cover")
_PAGE = read("reports.toml")["page"]
_CUES = [cue.split("+") for cue in _PAGE["cues"]]
_SKIP = re.compile(_PAGE["skip"])
_ROW_OF_FIGURES = re.compile(r"[\d)%][ *$]*\n")
_AMOUNT = re.compile(r",\d\d\d|\.\d\d? ?%")
_COVER_CHARACTERS = 600
_TITLE_OF_REPORT = re.compile(r"report|valuation|study|review")


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    flat: str  # its text in lower case, on one line
    subject: Subject  # of the report that it belongs to: a file may hold several
    cover_name: str | None  # the plan on that report's cover
    last_heading: str | None  # the last line before this page that was only a plan's name
    has_tables: bool  # that may hold a figure


def subject_of(cover: str) -> Subject:
    if _COVER["study"].search(cover) and not _COVER["annual_report"].search(cover):
        return "study"
    if _COVER["health"].search(cover) and not _COVER["pension_too"].search(cover):
        return "health"
    return "side_study" if _COVER["side_study"].search(cover) else "pension"


def classify(
    texts: list[str], flat: list[str], subject: Subject, *, sponsor: bool, bundle: bool
) -> list[Page]:
    """Only in a `bundle` can a later cover start another report."""
    pages = []
    cover_name: str | None = None
    heading: str | None = None
    heading_page = 0
    for number, (text, lower) in enumerate(zip(texts, flat, strict=True), 1):
        if bundle and number > 3 and _is_cover(text, lower):
            subject, cover_name, heading = subject_of(lower), names_in(text)[0], None
        recent = heading if number - heading_page <= 6 else None
        pages.append(Page(number, lower, subject, cover_name, recent, _has_tables(text, lower, sponsor)))
        if named := _plan_headings(text):
            heading, heading_page = named[-1], number
    return pages


def _is_cover(text: str, lower: str) -> bool:
    if (
        len(lower) > _COVER_CHARACTERS
        or _AMOUNT.search(lower)
        or re.search(r"section|appendix|exhibit|table|schedule|blank|page", lower)
    ):
        return False
    return bool(_TITLE_OF_REPORT.search(lower) and re.search(r"(?:19|20)\d\d", lower) and names_in(text))


def _has_tables(text: str, lower: str, sponsor: bool) -> bool:
    if not any(all(part in lower for part in cue) for cue in _CUES) or _SKIP.search(lower, 0, 200):
        return False
    if sponsor and not any(cue in lower for cue in _PAGE["sponsor_cues"]):
        return False
    return len(_ROW_OF_FIGURES.findall(text + "\n")) >= 3


def _plan_headings(text: str) -> list[str]:
    lines = (
        line
        for line in text.splitlines()
        if 12 < len(line) < 90 and ("Pension" in line or "Retirement" in line or line.isupper())
    )
    return [
        names[0]
        for line in lines
        if (names := names_in(line)) and len(line) - len(names[0]) < 22 and line[-1] not in ".,"
    ]
