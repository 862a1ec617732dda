"""Which of a report's pages a second reader is sent, and what it is told of the report."""

from collections import Counter
from dataclasses import fields
from pathlib import Path

from actuarial.fields import FIELDS
from extractors.analysis import Analysis, analyse
from extractors.extraction import Extraction
from extractors.outline.model import Plan
from extractors.outline.roster import COMBINED
from extractors.pdf import Pdf, ReadOptions, open_pdf
from extractors.report import extraction_of
from extractors.second_reader.page_text import page_text
from extractors.second_reader.requests import PageToSend, ReportToSend
from extractors.survey.pages import Page
from extractors.text.labels import plain
from extractors.vocabulary.key_words import key_words
from extractors.vocabulary.loading import compiled, patterns

_MOST_PAGES = 160
_TOPIC = patterns("outline.toml", "topic")
_FIGURE = compiled(r"\d,\d{3}|\d ?%|\d percent|\d\.\d")
_KINDS = {"valuation": "an actuarial valuation", "annual_report": "an annual report", "gasb": "a GASB report"}
_TYPES = {"single": "single-employer", "agent": "agent multiple-employer", "cost_sharing": "cost-sharing"}

# What each sign adds to a page's score.
_EACH_FIELD_NAMED, _MOST_FIELDS = 1.0, 6
_LIKELY_FOR_A_NEED = 6.0  # for the likeliest page; less for the next
_HOLDS_A_CHOICE = 3.0
_PENSION_NOTE = 3.0
_LEAST = 2.0


def read_pages(path: Path, options: ReadOptions | None = None) -> ReportToSend:
    """The built-in reader's result, with the pages to send. Raises InputError if the file cannot be read."""
    with open_pdf(path, options) as pdf:
        return to_send(pdf, analyse(pdf))


def to_send(pdf: Pdf, analysis: Analysis) -> ReportToSend:
    extraction = extraction_of(pdf, analysis)
    report = ReportToSend(**{key.name: getattr(extraction, key.name) for key in fields(extraction)})
    scores = _scores(pdf, analysis, extraction)
    ranks: dict[int, int] = {}
    for rank, number in enumerate(sorted(scores, key=lambda number: (-scores[number], number))):
        if len(ranks) < _MOST_PAGES:
            for page in _schedule_of(number, analysis):
                ranks.setdefault(page, rank)
    report.outline = _outline(analysis)
    report.chosen = [
        PageToSend(
            number,
            page_text(number, pdf.words(number)),
            rank,
            _plan_of(number, analysis),
            _goes_on(number, analysis),
        )
        for number, rank in sorted(ranks.items())
    ]
    return report


def _scores(pdf: Pdf, analysis: Analysis, extraction: Extraction) -> dict[int, float]:
    overview = analysis.overview
    pages = [page for page in overview.pages if page.subject == "pension"]
    if not any(_TOPIC["pension"].search(page.flat) for page in pages):
        return {}
    scores: dict[int, float] = dict.fromkeys((page.number for page in overview.pages), 0.0)
    for page in pages:
        if _FIGURE.search(page.flat) and (not overview.sponsor or _is_of_pensions(page)):
            named = min(_fields_named(pdf.text(page.number)), _MOST_FIELDS)
            scores[page.number] = _EACH_FIELD_NAMED * named + _PENSION_NOTE * page.is_pension_note
    likely: dict[int, float] = {}
    for plan in extraction.plans:
        for numbers in plan.likely_pages.values():
            for at, number in enumerate(numbers, 1):
                likely[number] = max(likely.get(number, 0), _LIKELY_FOR_A_NEED / at)
    read = Counter(fact.page for plan in extraction.plans for fact in plan.facts if fact.field in key_words())
    for number in scores:
        scores[number] += likely.get(number, 0) + _HOLDS_A_CHOICE * min(read[number], 2)
    return {number: score for number, score in scores.items() if score >= _LEAST}


def _is_of_pensions(page: Page) -> bool:
    return page.is_pension_note or page.has_tables or len(_TOPIC["pension"].findall(page.flat)) > 2


def _fields_named(text: str) -> int:
    """On lines that print a figure; a method needs none."""
    lines = [plain(line) for line in text.splitlines() if _FIGURE.search(line) or "method" in line.lower()]
    whole = plain(text)
    return sum(
        bool(words.near.search(whole)) and any(map(words.names_it, lines))
        for name, words in key_words().items()
        if FIELDS[name].unit != "category" or "cost method" in whole
    )


def _goes_on(number: int, analysis: Analysis) -> bool:
    pages, layout = analysis.overview.pages, analysis.layouts.get(number)
    if not 1 < number <= len(pages):
        return False
    if layout and any(table.continues and table.continues.page < number for table in layout.tables):
        return True
    return pages[number - 1].is_bare_table and bool(_FIGURE.search(pages[number - 2].flat))


def _schedule_of(number: int, analysis: Analysis) -> range:
    """The page with those that it goes on from, and those that go on from it."""
    first = last = number
    while number - first < 2 and _goes_on(first, analysis):
        first -= 1
    while last - number < 3 and _goes_on(last + 1, analysis):
        last += 1
    return range(first, last + 1)


def _plan_of(number: int, analysis: Analysis) -> str:
    owners = Counter(one.plan for one in analysis.candidates if one.page == number and not one.rejected)
    return next(iter(owners)) if len(owners) == 1 else "".join(analysis.outline.at(number, 0).plans[:1])


def _outline(analysis: Analysis) -> str:
    """Names and dates, but no figure: the two readings are to be independent."""
    overview = analysis.overview
    kind = "a government's own annual report" if overview.sponsor else _KINDS.get(overview.kind, "a report")
    plans = [plan for key, plan in analysis.outline.plans.items() if key != COMBINED and plan.pays_pensions]
    lines = [f"These pages are from {kind}{f' of {overview.name}' if overview.name else ''}."]
    if plans:
        lines += ["A program found these plans in it. It may have missed some, or be wrong:"]
        lines += [f"- {_described(plan, dated=overview.sponsor)}" for plan in plans[:40]]
    if overview.scale and overview.scale > 1:
        lines.append(f"The report says that its amounts are in units of {overview.scale:,.0f} dollars.")
    return "\n".join(lines)


def _described(plan: Plan, *, dated: bool) -> str:
    traits = [*plan.short_names[:2], _TYPES.get(plan.type or "")]
    traits += [f"measured at {plan.measured}"] * bool(dated and plan.measured)
    said = "; ".join(filter(None, traits))
    return f"{plan.name} ({said})" if said else plan.name
