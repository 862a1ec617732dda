"""Recording verdicts, and telling the analyst what they did to the plan's rows."""

from collections.abc import Iterable, Sequence

from sqlmodel import Session

from actuarial.wording import spans
from actuarial.years import fiscal_year
from db.results import load_results
from db.tables.decisions import Decision
from db.tables.observations import Section
from flows.building import update_plans
from flows.lessons import reports_to_teach
from pensionpanel.web.forms import Signed
from pensionpanel.web.request_context import Visit
from pensionpanel.web.teaching import add_lessons
from pensionpanel.web.wording import listed, rounded
from review.deciding import Verdict, draft, record
from review.progress import row_states
from review.queue import refresh_queue
from review.subjects import label_of

_HEADLINES = {"standard_liability": "liability", "standard_employer_normal_cost": "employer normal cost"}


def settle(
    visit: Visit, session: Session, verdicts: Sequence[Verdict], form: Signed, *, audit: bool = False
) -> tuple[list[Decision], str]:
    """The decisions, and a sentence on the rows of the last one's plan."""
    plans = [session.get_one(Section, verdict.about.section_id).plan_id for verdict in verdicts]
    before = {year for year, state in row_states(session, plans[-1]).items() if state.complete}
    drafts = [
        draft(session, verdict, author=visit.analyst, reason=form.reason, seen=form.seen, audit=audit)
        for verdict in verdicts
    ]
    add_lessons(visit.site, session, drafts)
    made = record(session, drafts, refresh=False)
    is_built = update(visit, session, plans)
    news = _news(session, plans[-1], fiscal_year(made[-1].date), before, is_built)
    is_taught = visit.has_taught and any(decision.lesson for decision in made)
    return made, news + " The plan's other reports are being searched in the same place." * is_taught


def _news(session: Session, plan_id: str | None, year: int, before: set[int], is_built: bool) -> str:
    """`before` are the years whose rows were complete."""
    states = row_states(session, plan_id)
    after = {at for at, state in states.items() if state.complete}
    if gained := after - before:
        figures = _standardized(session, plan_id, max(gained)) if is_built and len(gained) == 1 else ""
        return f" {_rows(gained)} now complete{figures}."
    if lost := before - after:
        return f" {_rows(lost)} no longer complete."
    if year in states and states[year].own and states[year].lacks:
        return f" The {year} row still lacks: {listed(map(label_of, states[year].lacks))}."
    return ""


def update(visit: Visit, session: Session, plan_ids: Iterable[str | None]) -> bool:
    """These plans' results and items. False where only the items could be, as no panel has been built."""
    plans = set(filter(None, plan_ids))
    session.flush()
    if not (is_built := update_plans(session, visit.site.settings, plans)):
        refresh_queue(session, plans)
    visit.has_taught |= bool(reports_to_teach(session, plans))
    return is_built


def _rows(years: set[int]) -> str:
    return f"The {min(years)} row is" if len(years) == 1 else f"The rows of {spans(years)} are"


def _standardized(session: Session, plan_id: str | None, year: int) -> str:
    rows = [
        history.years[year] for history in load_results(session, [plan_id or ""]) if year in history.years
    ]
    found = [
        f"{words} {rounded(row.number(field), field)}"
        for row in rows
        for field, words in _HEADLINES.items()
        if field in row.values
    ]
    return f": standardized {', '.join(found)}" if found else ""
