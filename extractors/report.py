"""A report's facts, plan by plan."""

from pathlib import Path

from actuarial.fields import SIZE_FIELDS
from extractors.advice import Advice
from extractors.analysis import Analysis, analyse
from extractors.choose.qualifiers import includes_drop
from extractors.choose.verdicts import Verdict
from extractors.extraction import Alternative, Box, Extraction, PlanFigures, ReadFigure
from extractors.faults import SLIPS
from extractors.gaps import add_gaps
from extractors.grids.member_grids import find_grids
from extractors.inherit.unowned import notices_of_unowned
from extractors.outline.roster import COMBINED, MAIN
from extractors.pdf import Pdf, ReadOptions, open_pdf
from extractors.pdf.words import enclosing
from extractors.propose.candidate import Candidate
from extractors.propose.lessons import credit_for

_MOST_ALTERNATIVES = 5
_NOT_READ = {
    "health": "This report is about health benefits, so no pension figure was read from it.",
    "study": "This is an experience study, so no figure was read from it.",
    "side_study": "This is an audit, projection or cost study, so no figure was read from it.",
}


def extract_report(path: Path, options: ReadOptions | None = None) -> Extraction:
    """Raises InputError if the file cannot be read."""
    with open_pdf(path, options) as pdf:
        return extraction_of(pdf, advised_analysis(pdf, options.advice if options else Advice()))


def advised_analysis(pdf: Pdf, advice: Advice) -> Analysis:
    analysis = analyse(pdf, advice.lessons)
    if not advice.answers:
        return analysis
    from extractors.second_reader.judge.judging import judge_answers

    try:
        judge_answers(advice.answers, pdf, analysis)
    except SLIPS as error:
        analysis = analyse(pdf, advice.lessons)
        analysis.notices.append(
            f"The second reader's answers were left out, as judging them failed: {error!r}."
        )
    return analysis


def extraction_of(pdf: Pdf, analysis: Analysis) -> Extraction:
    overview = analysis.overview
    plans: list[PlanFigures] = []
    grids = find_grids(pdf, overview, analysis.verdicts, analysis.notices)
    for key in _plans_with_figures(analysis):
        outlined = analysis.outline.plans[key]
        plan = PlanFigures(outlined.name, overview.state, system=outlined.system)
        facts = (_fact(pdf, verdict) for verdict in analysis.verdicts[key].values())
        plan.facts = sorted(facts, key=lambda fact: (-fact.date.toordinal(), fact.field))
        is_sized = any(fact.field in SIZE_FIELDS for fact in plan.facts)
        plan.in_passing = outlined.type == "cost_sharing" and not is_sized
        plan.grids = grids.get(key, [])
        plans.append(plan)
    add_gaps(plans, overview.kind, [page.flat for page in overview.pages])
    notices = [*pdf.notices, *analysis.notices, *notices_of_unowned(analysis.candidates)]
    if overview.subject != "pension":
        notices.append(_NOT_READ[overview.subject])
    elif overview.calendar is None:
        notices.append("No valuation date or fiscal year was found, so no figure could be dated.")
    return Extraction(overview.kind, pdf.page_count, plans, pdf.unread_pages, notices)


def _plans_with_figures(analysis: Analysis) -> list[str]:
    """A system's totals are left out unless they hold a schedule that its plans lack, or are answered for."""
    fields = {key: {name for name, _ in slots} for key, slots in analysis.verdicts.items() if slots}
    of_totals = fields.get(COMBINED, set()) & {"solvency_retirees", "accrued_liability"}
    is_answered = any(verdict.evidence for verdict in analysis.verdicts.get(COMBINED, {}).values())
    if not (is_answered or of_totals.difference(*(own for key, own in fields.items() if key != COMBINED))):
        fields.pop(COMBINED, None)
    return sorted(fields, key=lambda key: (key != MAIN, key == COMBINED))


def _fact(pdf: Pdf, verdict: Verdict) -> ReadFigure:
    best = verdict.winner.best
    others = [proposal.best for proposal in verdict.others[:_MOST_ALTERNATIVES]]
    return ReadFigure(
        best.field,
        best.date,
        best.value,
        "flagged" if verdict.flags else "accepted",
        best.page,
        box_of(pdf, best),
        best.text,
        best.label,
        best.scale,
        best.admin,
        best.timing,
        includes_drop(verdict.winner) if best.field in ("covered_payroll", "valuation_payroll") else None,
        tuple(verdict.flags),
        tuple(verdict.checks),
        tuple(
            Alternative(other.value, other.page, box_of(pdf, other), other.text, other.label)
            for other in others
        ),
        "; ".join(filter(None, (credit_for(verdict.winner.candidates), verdict.evidence))) or None,
    )


def box_of(pdf: Pdf, candidate: Candidate) -> Box:
    return pdf.to_page_box(candidate.page, enclosing(candidate.words))
