"""Deciding on a figure or a grid."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Form, Request, Response
from starlette.datastructures import FormData

from db.tables.decisions import Decision
from pensionpanel.web.forms import Filtered, Signed, Text
from pensionpanel.web.grids import edited
from pensionpanel.web.queue_position import onward, position
from pensionpanel.web.request_context import Visitor
from pensionpanel.web.settling import settle
from pensionpanel.web.verdicts import FigureForm, verdicts_for
from review.cases import NotFoundError, existing_case
from review.deciding import Verdict, summary
from review.subjects import GRIDS, key_of, subject_for

router = APIRouter()


class GridForm(Signed):
    action: Literal["accept", "reject"]
    stamp: Text


async def _whole_form(request: Request) -> FormData:
    return await request.form()


@router.post("/figures/{key}")
def decide_figure(
    visit: Visitor, filters: Filtered, key: Text, form: Annotated[FigureForm, Form()]
) -> Response:
    with visit.database.write() as session:
        case = existing_case(session, key)
        if case.about.field in GRIDS:
            raise NotFoundError("That is a grid, not a figure.")
        here = position(session, case.key)
        verdicts = verdicts_for(session, case, form)
        made, news = settle(visit, session, verdicts, form, audit=form.audit)
        if form.audit:
            location = "/audit/next"
        else:
            location = onward(session, filters, here) if here else _figure_link(made[-1])
    return visit.go(location, f"{summary(made[-1])}.{news}", undoable=True)


@router.post("/grids/{key}")
def decide_grid(
    visit: Visitor,
    filters: Filtered,
    key: Text,
    form: Annotated[GridForm, Form()],
    typed: Annotated[FormData, Depends(_whole_form)],
) -> Response:
    with visit.database.write() as session:
        case = existing_case(session, key)
        if not (cells := getattr(case.shown, "cells", None)):
            raise NotFoundError("There is no such grid.")
        here = position(session, case.key)
        changes = {"cells": edited(cells, typed)} if form.action == "accept" else {}
        verdict = Verdict(case.about, form.action, changes=changes, stamp=form.stamp)
        (made,), _ = settle(visit, session, [verdict], form)
        location = onward(session, filters, here) if here else _figure_link(made)
    return visit.go(location, f"{summary(made)}.", undoable=True)


def _figure_link(decision: Decision) -> str:
    return f"/figures/{key_of(subject_for(decision))}"
