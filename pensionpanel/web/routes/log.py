"""The record of all decisions."""

from typing import NamedTuple

from fastapi import APIRouter, Response
from sqlmodel import Session

from actuarial.plan_facts import display_value, display_years
from actuarial.records import PlanFact
from actuarial.wording import spans
from db.tables.decisions import Decision, PlanDecision, PlanFactDecision, Signed
from db.tables.documents import Document
from db.tables.observations import Section
from db.tables.page_decisions import PageDecision
from db.tables.plans import Plan
from pensionpanel.web.forms import Page
from pensionpanel.web.links import link
from pensionpanel.web.paging import Paging
from pensionpanel.web.request_context import Visitor
from pensionpanel.web.wording import in_words
from review.deciding import summary
from review.log import count_decisions, list_decisions, undone_decisions
from review.subjects import key_of, subject_for

router = APIRouter()


class Entry(NamedTuple):
    words: str
    about: str
    href: str
    decision: Signed
    undone: bool


@router.get("/decisions")
def decisions(visit: Visitor, page: Page = 1) -> Response:
    with visit.database.read() as session:
        paging, undone = Paging.of(count_decisions(session), page), undone_decisions(session)
        entries = [
            Entry(*_told(session, made), made, isinstance(made, Decision) and made.id in undone)
            for made in list_decisions(session, offset=paging.first, limit=paging.size)
        ]
        return visit.page(session, "decisions.html", entries=entries, paging=paging)


def _told(session: Session, made: Signed) -> tuple[str, str, str]:
    """What was decided, about what, and where to see it."""

    def name(plan_id: str | None) -> str:
        return session.get_one(Plan, plan_id).name

    if isinstance(made, Decision):
        return summary(made), _in_report(session, made.section_id), f"/figures/{key_of(subject_for(made))}"
    if isinstance(made, PlanFactDecision):
        fact = f"“{in_words(made.name)}”"
        value = None if made.value is None else display_value(PlanFact(made.name, made.value, ""))
        words = f"withdrew {fact}" if value is None else f"set {fact} to {value}"
        about = f"{name(made.plan_id)} · years: {display_years(made.first_year, made.last_year)}"
        return words, about, link(f"/plans/{made.plan_id}") + "#facts"
    if isinstance(made, PageDecision):
        document = session.get_one(Document, made.document)
        return f"looked through unread pages {spans(made.pages)}", document.name, f"/reports/{made.document}"
    assert isinstance(made, PlanDecision)
    if made.section_id is None:
        return f"merged into {name(made.to_plan)}", name(made.from_plan), link(f"/plans/{made.to_plan}")
    words = (
        f"gave a report to {name(made.to_plan)}" if made.to_plan else "left a report's plan out of the panel"
    )
    return words, _in_report(session, made.section_id), f"/matches/{made.section_id}"


def _in_report(session: Session, section_id: int) -> str:
    section = session.get_one(Section, section_id)
    return f"{section.name} · {session.get_one(Document, section.document).name}"
