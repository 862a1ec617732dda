"""Checking accepted values drawn at random."""

from fastapi import APIRouter, Response

from pensionpanel.web.links import link
from pensionpanel.web.request_context import Visitor
from review.audit import draw, findings
from review.subjects import key_of

router = APIRouter()


@router.get("/audit")
def audit(visit: Visitor) -> Response:
    with visit.database.read() as session:
        return visit.page(session, "audit.html", findings=findings(session))


@router.get("/audit/next")
def next_drawn(visit: Visitor) -> Response:
    with visit.database.read() as session:
        about = draw(session)
    if about is None:
        return visit.go("/audit", "No accepted figure of a report is left to check.")
    return visit.go(link(f"/figures/{key_of(about)}", audit=1))
