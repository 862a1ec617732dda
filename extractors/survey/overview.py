"""What a report is: its kind, subject, dates, name and state."""

import re
from dataclasses import dataclass

from extractors.extraction import Kind
from extractors.survey.calendar import Calendar, read_calendar
from extractors.survey.government import government_in, is_governments, with_employer
from extractors.survey.names import acronyms_in, main_name, names_in, state_of
from extractors.survey.pages import Page, Subject, classify, subject_of
from extractors.survey.scale import declared_scale
from extractors.survey.short_names import acronyms_defined
from extractors.vocabulary.loading import patterns

_COVER = patterns("reports.toml", "cover")
_BODY = patterns("reports.toml", "body")
_FUND = re.compile(r"Fund\s+\([A-Z]")
_TITLE_CHARACTERS = 450
_SETS_CONTRIBUTIONS = "contributions applicable to"


@dataclass(frozen=True, slots=True)
class Overview:
    kind: Kind
    subject: Subject
    sponsor: bool  # a government's own annual report, with its pension plans in the notes
    name: str  # of the plan or system; of the government, for a sponsor; empty if none is printed
    state: str | None
    calendar: Calendar | None
    acronyms: dict[str, str]
    pages: list[Page]
    scale: float | None  # that it declares once for all its amounts


def survey(texts: list[str]) -> Overview:
    flat = [" ".join(text.lower().split()) for text in texts]
    titles = [page[:_TITLE_CHARACTERS] for page in flat if len(page) > 20][:4]
    kind = _kind(titles, flat)
    subject = _subject(kind, titles, flat)
    sponsor = kind == "annual_report" and is_governments(texts, flat)
    name = government_in(texts) if sponsor else _on_cover(texts, flat)
    pages = classify(texts, flat, subject, sponsor=sponsor, bundle=kind in ("valuation", "gasb"))
    is_summary = any(_COVER["summary"].search(title) for title in titles[:2])
    return Overview(
        "other" if is_summary or subject != "pension" else kind,
        subject,
        sponsor,
        name,
        state_of(name, texts, flat),
        read_calendar(kind, flat),
        {} if sponsor else _acronyms_of_funds(texts) | acronyms_in(texts),
        pages,
        declared_scale(flat),
    )


def _acronyms_of_funds(texts: list[str]) -> dict[str, str]:
    """Of those whose names lack the word "retirement", as in "Public Employees Correctional Fund (PECF)"."""
    defined = acronyms_defined(" ".join(text.split()) for text in texts if _FUND.search(text))
    return {short: name for short, name in defined.items() if name.endswith("Fund") and "Employee" in name}


def _kind(titles: list[str], flat: list[str]) -> Kind:
    kinds: tuple[Kind, ...] = ("annual_report", "gasb", "valuation")
    for title in titles:
        places = {kind: found.start() for kind in kinds if (found := _COVER[kind].search(title))}
        if "gasb" in places and "valuation" in places:
            funding, accounting = _pages_with(flat, "normal cost"), _pages_with(flat, "pension liability")
            if funding > accounting or (_SETS_CONTRIBUTIONS in title and funding > 1):
                return "valuation"
        if "gasb" in places and places["gasb"] < places.get("annual_report", 0):
            return "gasb"
        if places:
            return next(iter(places))
    if _pages_with(flat, "independent auditor"):
        return "annual_report"
    funding, accounting = _pages_with(flat, "normal cost"), _pages_with(flat, "total pension liability")
    return "other" if not (funding or accounting) else "valuation" if funding >= accounting else "gasb"


def _pages_with(flat: list[str], words: str) -> int:
    return sum(words in page for page in flat)


def _subject(kind: Kind, titles: list[str], flat: list[str]) -> Subject:
    """The cover decides, unless the body plainly says otherwise: a plan's name may have "health" in it."""
    cover = titles[0] if titles and len(titles[0]) > 60 else " ".join(titles[:2])
    subject = subject_of(cover)
    sample = flat[:: max(len(flat) // 40, 1)]
    health, pension = (
        sum(len(_BODY[topic].findall(page)) for page in sample) for topic in ("health", "pension")
    )
    if subject == "health" and health < 0.3 * pension:
        return "pension"
    if subject == "pension" and kind != "annual_report" and health > max(3 * pension, len(sample)):
        return "pension" if _COVER["pension_too"].search(cover) else "health"
    return subject


def _on_cover(texts: list[str], flat: list[str]) -> str:
    """A division of government may issue one report for all its plans, and name none on the cover."""
    opening = [text for text in texts if text.strip()][:2]
    government = government_in(opening[:1])
    issuer = "" if any(map(names_in, opening)) else government
    if issuer.startswith("State of") and _COVER["annual_report"].search(flat[0]):
        return issuer
    name = main_name(texts, flat) or issuer
    return with_employer(name, opening[0]) if opening else name
