"""Keeps with a decision where the picked number stands, for the reader to try in the plan's other reports."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from typing import Any

from sqlmodel import Session

from actuarial.errors import InputError
from actuarial.fields import FIELDS
from actuarial.years import fiscal_year
from db.tables.decisions import Decision
from db.tables.observations import Section
from pensionpanel.web.pictures import Placed, Sheet
from pensionpanel.web.request_context import Site
from review.cases import load_case
from review.subjects import subject_for


def add_lessons(site: Site, session: Session, drafts: Sequence[Decision]) -> None:
    """A number that is given to several years at one stroke teaches by the last, which is its own."""
    picks = {(made.page, *made.bbox): made for made in drafts if made.bbox and made.action != "reject"}
    for made in picks.values():
        with suppress(InputError):  # a page that cannot be shown teaches nothing, and the decision stands
            sheet = _sheet(site, session, made)
            if sheet and (placed := next((one for one in sheet.placed if _is_picked(one, made)), None)):
                made.lesson = _lesson(placed, made, session.get_one(Section, made.section_id))


def _sheet(site: Site, session: Session, made: Decision) -> Sheet | None:
    """Accepting teaches only where the reader was in doubt, and the analyst had the page in view."""
    case = load_case(session, subject_for(made))
    if made.number is None or made.page is None or case.document.media != "pdf":
        return None
    path = site.workspace.store.path(case.document.sha256)
    if made.action == "accept":
        return site.drawer.shown(path, made.page) if case.state == "flagged" else None
    return site.drawer.sheet(path, made.page)


def _is_picked(placed: Placed, made: Decision) -> bool:
    """A typed correction keeps the box of the number that it overrules, so the digits must agree too."""
    assert made.bbox and made.number is not None
    x0, top, x1, bottom = placed.box
    unit = 0.01 if FIELDS[made.field].unit == "fraction" else made.scale
    return (
        made.bbox[0] <= (x0 + x1) / 2 <= made.bbox[2]
        and made.bbox[1] <= (top + bottom) / 2 <= made.bbox[3]
        and math.isclose(abs(placed.number) * unit, abs(made.number), rel_tol=1e-9)
    )


def _lesson(placed: Placed, made: Decision, section: Section) -> dict[str, Any] | None:
    """An earlier year's figure with no year beside it would pass for the next report's own."""
    year = fiscal_year(made.date)
    if placed.year is None and year < (section.year or year):
        return None
    return {"spot": asdict(placed.spot), "years_ahead": None if placed.year is None else placed.year - year}
