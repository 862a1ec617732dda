"""The stages of extraction, in order, with everything that they found on the way."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from extractors.advice import Lesson
from extractors.choose.choice import choose
from extractors.choose.earlier_years import add_earlier_years
from extractors.choose.proposals import Slot
from extractors.choose.qualifiers import said_by_report
from extractors.choose.verdicts import Verdict
from extractors.faults import spared
from extractors.inherit.blended_rates import listed_gasb_rates, rule_out_blended_rates
from extractors.inherit.inheriting import inherit
from extractors.inherit.lagged_rates import date_lagged_rates
from extractors.outline.building import outline_report
from extractors.outline.model import Outline
from extractors.pdf import Pdf
from extractors.pictured_pages import read_pictured_pages
from extractors.propose.arithmetic import from_arithmetic
from extractors.propose.assumption_notes import set_notes_aside
from extractors.propose.candidate import Candidate
from extractors.propose.cells import from_table
from extractors.propose.lessons import from_lessons, hold_to_lessons, may_hold_lessons
from extractors.propose.page_calendars import page_calendars
from extractors.propose.remarks import apply_remarks, from_remarks, may_hold_remarks
from extractors.propose.screening import screen
from extractors.propose.sensitivity import from_sensitivity
from extractors.propose.sensitivity_rates import rates_of_sensitivity
from extractors.propose.sentences import from_sentences
from extractors.propose.solvency import from_solvency_test
from extractors.propose.twins import settle_twins
from extractors.second_cut.contest import with_second_cuts
from extractors.survey.calendar import Calendar
from extractors.survey.overview import Overview, survey
from extractors.tables.layout import Layout, lay_out_page
from extractors.tables.model import Table
from extractors.vocabulary.statements import may_state_figures


@dataclass(slots=True)
class Analysis:
    overview: Overview
    outline: Outline
    layouts: dict[int, Layout] = field(default_factory=dict)  # by page; only those that were read closely
    candidates: list[Candidate] = field(default_factory=list)
    verdicts: dict[str, dict[Slot, Verdict]] = field(default_factory=dict)  # by plan
    notices: list[str] = field(default_factory=list)


def analyse(pdf: Pdf, lessons: Sequence[Lesson] = ()) -> Analysis:
    analysis = _analyse_text(pdf, lessons)
    if read_pictured_pages(pdf, analysis.outline, analysis.verdicts):
        analysis = _analyse_text(pdf, lessons)
    return analysis


def _analyse_text(pdf: Pdf, lessons: Sequence[Lesson]) -> Analysis:
    overview = survey([pdf.text(number) for number in range(1, pdf.page_count + 1)])
    if overview.calendar is None:
        return Analysis(overview, outline_report(overview, [], []))
    notices: list[str] = []
    read = partial(_read, overview, overview.calendar, lessons, notices)
    return with_second_cuts(pdf, read(_lay_out(pdf, overview, lessons, notices)), read)


def _read(
    overview: Overview,
    calendar: Calendar,
    lessons: Sequence[Lesson],
    notices: list[str],
    layouts: dict[int, Layout],
) -> Analysis:
    candidates = _propose(layouts, overview, calendar, lessons, notices)
    if by_page := page_calendars(overview, candidates):
        candidates = _propose(layouts, overview, calendar, lessons, notices, by_page)
    outline = outline_report(overview, list(layouts.values()), candidates)
    candidates, notes = set_notes_aside(hold_to_lessons(inherit(candidates, outline), outline))
    candidates += listed_gasb_rates(candidates, overview)
    rule_out_blended_rates(candidates, overview)
    date_lagged_rates(candidates, overview)
    settle_twins(candidates)
    candidates += from_arithmetic(candidates, overview)
    verdicts = choose_by_plan(candidates, overview)
    add_earlier_years(verdicts, notes, overview)
    return Analysis(overview, outline, layouts, candidates, verdicts, notices)


def choose_by_plan(candidates: list[Candidate], overview: Overview) -> dict[str, dict[Slot, Verdict]]:
    by_plan: dict[str, list[Candidate]] = defaultdict(list)
    for candidate in candidates:
        if not candidate.rejected:
            by_plan[candidate.plan].append(candidate)
    qualifiers = said_by_report(page.flat for page in overview.pages if page.subject == "pension")
    return {
        plan: choose(own, [other for other in candidates if other.rejected or other.plan != plan], qualifiers)
        for plan, own in by_plan.items()
    }


def _lay_out(
    pdf: Pdf, overview: Overview, lessons: Sequence[Lesson], notices: list[str]
) -> dict[int, Layout]:
    layouts: dict[int, Layout] = {}
    for page in overview.pages:
        before = layouts.get(page.number - 1)
        goes_on = before is not None and bool(before.tables) and page.is_bare_table
        is_taught = may_hold_lessons(page.flat, lessons)
        if page.is_passed_over and not is_taught:
            continue
        is_wanted = page.has_tables or page.is_pension_note or goes_on or is_taught
        if page.subject == "pension" and (
            is_wanted or may_state_figures(page.flat) or may_hold_remarks(page.flat)
        ):
            with spared(page.number, notices):
                layouts[page.number] = lay_out_page(pdf, page.number, before)
    return layouts


def _propose(
    layouts: dict[int, Layout],
    overview: Overview,
    calendar: Calendar,
    lessons: Sequence[Lesson],
    notices: list[str],
    by_page: dict[int, Calendar] | None = None,
) -> list[Candidate]:
    candidates: list[Candidate] = []
    for layout in layouts.values():
        with spared(layout.page, notices):
            candidates += _from_page(layout, overview, (by_page or {}).get(layout.page, calendar))
    candidates += from_lessons(lessons, layouts.values(), calendar)
    apply_remarks(candidates)
    for candidate in candidates:
        screen(candidate, overview.pages[candidate.page - 1].flat)
    return candidates


def _from_page(layout: Layout, overview: Overview, calendar: Calendar) -> list[Candidate]:
    found = [candidate for table in layout.tables for candidate in _from_table(table, calendar)]
    found += [one for table in layout.tables for one in rates_of_sensitivity(table, layout.lines, calendar)]
    found += from_sentences(layout, calendar, is_valuation=overview.kind == "valuation")
    found += from_remarks(layout, overview.pages[layout.page - 1].flat, calendar)
    line_of = {id(word): at for at, line in enumerate(layout.lines) for word in line.words}
    for candidate in found:
        candidate.line = line_of.get(id(candidate.words[0]), candidate.table.top if candidate.table else 0)
    return found


def _from_table(table: Table, calendar: Calendar) -> list[Candidate]:
    labelled, solvency = from_table(table, calendar), from_solvency_test(table, calendar)
    # A solvency test's "retirees" may hold inactive members, and its "net assets" may be smoothed.
    taken = {
        candidate.cell: candidate.field for candidate in solvency if candidate.field != "retired_liability"
    }
    labelled = [one for one in labelled if taken.get(one.cell, one.field) == one.field]
    return [*labelled, *solvency, *from_sensitivity(table, calendar)]
