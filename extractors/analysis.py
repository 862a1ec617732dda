"""The stages of extraction, in order, with everything that they found on the way."""

from collections import defaultdict
from dataclasses import dataclass, field

from extractors.choose.choice import choose
from extractors.choose.earlier_years import add_earlier_years
from extractors.choose.proposals import Slot
from extractors.choose.qualifiers import said_by_report
from extractors.choose.verdicts import Verdict
from extractors.faults import spared
from extractors.pdf import Pdf
from extractors.plans.owners import assign_owners
from extractors.plans.roster import Roster, find_plans
from extractors.propose.assumption_notes import set_notes_aside
from extractors.propose.candidate import Candidate
from extractors.propose.cells import from_table
from extractors.propose.remarks import apply_remarks, from_remarks, may_hold_remarks
from extractors.propose.screening import screen, settle_twins
from extractors.propose.sensitivity import from_sensitivity
from extractors.propose.sentences import from_sentences, may_state_figures
from extractors.propose.solvency import from_solvency_test
from extractors.survey.calendar import Calendar
from extractors.survey.overview import Overview, survey
from extractors.tables.layout import Layout, read_layout
from extractors.tables.model import Table


@dataclass(slots=True)
class Analysis:
    overview: Overview
    roster: Roster
    candidates: list[Candidate] = field(default_factory=list)
    verdicts: dict[str, dict[Slot, Verdict]] = field(default_factory=dict)  # by plan
    notices: list[str] = field(default_factory=list)


def analyse(pdf: Pdf) -> Analysis:
    overview = survey([pdf.text(number) for number in range(1, pdf.page_count + 1)])
    if overview.calendar is None:
        return Analysis(overview, Roster(overview))
    notices: list[str] = []
    candidates = _propose(pdf, overview, overview.calendar, notices)
    roster = find_plans(overview, candidates)
    candidates, notes = set_notes_aside(assign_owners(candidates, roster))
    settle_twins(candidates)
    by_plan: dict[str, list[Candidate]] = defaultdict(list)
    for candidate in candidates:
        if not candidate.rejected:
            by_plan[candidate.plan].append(candidate)
    qualifiers = said_by_report(page.flat for page in overview.pages if page.subject == "pension")
    verdicts = {
        plan: choose(own, [other for other in candidates if other.rejected or other.plan != plan], qualifiers)
        for plan, own in by_plan.items()
    }
    add_earlier_years(verdicts, notes, overview)
    return Analysis(overview, roster, candidates, verdicts, notices)


def _propose(pdf: Pdf, overview: Overview, calendar: Calendar, notices: list[str]) -> list[Candidate]:
    candidates: list[Candidate] = []
    layout: Layout | None = None
    for page in overview.pages:
        if page.subject != "pension":
            continue
        has_sentences = may_state_figures(page.flat) or may_hold_remarks(page.flat)
        if not (page.has_tables or has_sentences):
            continue
        before = layout.tables[-1] if layout and layout.page == page.number - 1 and layout.tables else None
        with spared(page.number, notices):
            layout = read_layout(page.number, pdf.words(page.number), pdf.size(page.number), before)
            for table in layout.tables:
                candidates += _from_table(table, calendar)
            candidates += from_sentences(layout, calendar, is_valuation=overview.kind == "valuation")
            candidates += from_remarks(layout, page.flat, calendar)
    apply_remarks(candidates)
    for candidate in candidates:
        screen(candidate, overview.pages[candidate.page - 1].flat)
    return candidates


def _from_table(table: Table, calendar: Calendar) -> list[Candidate]:
    labelled, solvency = from_table(table, calendar), from_solvency_test(table, calendar)
    # A solvency test's "retirees" may hold inactive members, and its "net assets" may be smoothed.
    taken = {
        candidate.cell: candidate.field for candidate in solvency if candidate.field != "retired_liability"
    }
    labelled = [one for one in labelled if taken.get(one.cell, one.field) == one.field]
    return [*labelled, *solvency, *from_sensitivity(table, calendar)]
