"""Classifies each page from its bare text, so that only a few need to be read closely."""

import re
from dataclasses import dataclass
from typing import Literal

from extractors.survey.names import names_in
from extractors.vocabulary.loading import patterns, read

Subject = Literal["pension", "health", "study", "side_study"]

_COVER = patterns("reports.toml", "cover")
_PAGE = read("reports.toml")["page"]
_CUES, _SPONSOR_CUES, _WHOLE_PLAN_CUES = (
    [cue.split("+") for cue in _PAGE[name]] for name in ("cues", "sponsor_cues", "whole_plan_cues")
)
_SKIP = re.compile(_PAGE["skip"])
_BY_EMPLOYER, _OF_HEALTH, _OF_OTHER_FUNDS, _OF_TRUSTS = (
    re.compile(_PAGE[name]) for name in ("by_employer", "of_health", "of_other_funds", "of_trusts")
)
_LEAST_COMMAS = 40  # on a page that is all rows of amounts
_ROW_OF_FIGURES = re.compile(r"[\d)%](?:[KMB]| [MmBb]il(?:lion)?)?[ *$]*\n")
_AMOUNT = re.compile(r",\d\d\d|\.\d\d? ?%")
_DATED_ROW = re.compile(r"^.{0,14}(?:(?:19|20)\d\d|/\d\d)(?:[ $*]+\d{1,3}(?:,\d{3})+){2}", re.MULTILINE)
_HEAD_CHARACTERS = 250
_WORD = re.compile("[A-Za-z]{4,}")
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
    is_pension_note: bool  # of a government's report, which is outlined from these
    is_bare_table: bool  # little but figures, or headed by a dated row: a schedule may go on here
    is_passed_over: bool = False  # its heading shows that it holds nothing of a whole pension plan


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
    passed_over = _passed_over(flat, sponsor=sponsor)
    for number, (text, lower) in enumerate(zip(texts, flat, strict=True), 1):
        if bundle and number > 3 and _is_cover(text, lower):
            subject, cover_name, heading = subject_of(lower), names_in(text)[0], None
        recent = heading if number - heading_page <= 6 else None
        has_tables, is_note = _has_tables(text, lower, sponsor), sponsor and _is_pension_note(lower)
        is_bare, is_passed = _is_bare_table(text), number in passed_over
        pages.append(
            Page(number, lower, subject, cover_name, recent, has_tables, is_note, is_bare, is_passed)
        )
        if named := _plan_headings(text):
            heading, heading_page = named[-1], number
    return pages


def _passed_over(flat: list[str], *, sponsor: bool) -> set[int]:
    """The last page of a run is kept: it has a list's totals, and says whose the next page's rows are."""
    lists, health, other_funds = set(), set(), set()
    for number, page in enumerate(flat, 1):
        if _BY_EMPLOYER.search(page, 0, 2 * _HEAD_CHARACTERS) and page.count(",") > _LEAST_COMMAS:
            lists.add(number)
        if sponsor and _OF_HEALTH.search(page, 0, _HEAD_CHARACTERS) and "pension" not in page:
            health.add(number)
        if sponsor and _OF_OTHER_FUNDS.search(page, 0, _HEAD_CHARACTERS) and not _OF_TRUSTS.search(page):
            other_funds.add(number)
    inner = {number for number in lists if {number + 1, number + 2} & lists}  # a list may span facing pages
    return inner | {number for number in health if number + 1 in health} | other_funds


def _is_cover(text: str, lower: str) -> bool:
    if (
        len(lower) > _COVER_CHARACTERS
        or _AMOUNT.search(lower)
        or re.search(r"section|appendix|exhibit|table|schedule|blank|page", lower)
    ):
        return False
    return bool(_TITLE_OF_REPORT.search(lower) and re.search(r"(?:19|20)\d\d", lower) and names_in(text))


def _has_tables(text: str, lower: str, sponsor: bool) -> bool:
    is_skipped = _SKIP.search(lower, 0, 200) and not _has_cue(lower, _WHOLE_PLAN_CUES)
    if is_skipped or not _has_cue(lower, _CUES):
        return False
    if sponsor and not _has_cue(lower, _SPONSOR_CUES):
        return False
    fewest = 1 if "components of the net pension" in lower else 3  # these may stand in one row
    return len(_ROW_OF_FIGURES.findall(text + "\n")) >= fewest


def _has_cue(lower: str, cues: list[list[str]]) -> bool:
    return any(all(part in lower for part in cue) for cue in cues)


def _is_pension_note(lower: str) -> bool:
    cues = sum(cue in lower for cue in _PAGE["note_cues"])
    return cues >= 2 and ("pension" in lower or "retirement" in lower) and not _SKIP.search(lower, 0, 200)


def _is_bare_table(text: str) -> bool:
    if _DATED_ROW.search(text, 0, _HEAD_CHARACTERS):
        return True
    return len(_AMOUNT.findall(text)) > max(text.count("\n") / 2, 6) and len(_WORD.findall(text)) < 60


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
