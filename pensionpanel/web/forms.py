"""What the app's addresses and forms may hold."""

import math
import re
from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Literal

from fastapi import Depends, Query, Request
from pydantic import BaseModel, Field, model_validator
from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.fields import Admin, Timing
from db.tables.plans import Plan
from identity import find_plan
from review.listing import Filters

LARGEST_ID = 2**31 - 1
Number = Annotated[int, Field(ge=0, le=LARGEST_ID)]
Page = Annotated[int, Field(ge=1, le=1_000_000)]
Day = Annotated[date, Field(ge=date(1900, 1, 2), le=date(2200, 1, 1))]
Text = Annotated[str, Field(max_length=2000, pattern=r"^[^\x00]*$")]
Scale = Annotated[float, Field(gt=0, le=1e12)]


class Inputs(BaseModel):
    @model_validator(mode="before")
    @classmethod
    def _blank_is_absent(cls, given: dict[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in given.items() if value != ""}


class Signed(Inputs):
    reason: Text = ""
    seen: Number  # the latest decision when the page was shown


class Typed(Inputs):
    """The box for a figure."""

    field: Text = ""
    date: Day | None = None
    value: Text = ""
    scale: Scale | None = None
    printed_scale: Scale = 1.0
    page: Page | None = None
    bbox: Text = ""  # of a number clicked on the page
    admin: Admin | Literal["unknown"] | None = None
    timing: Timing | Literal["unknown"] | None = None
    includes_drop: bool | Literal["unknown"] | None = None

    def qualifiers(self) -> dict[str, Any]:
        given = self.model_dump(include={"admin", "timing", "includes_drop"}, exclude_none=True)
        return {name: None if value == "unknown" else value for name, value in given.items()}

    def box(self) -> list[float] | None:
        try:
            edges = [float(edge) for edge in self.bbox.split()]
        except ValueError:
            edges = [math.nan]
        if edges and (len(edges) != 4 or not all(map(math.isfinite, edges)) or not self.page):
            raise UsageError("That is not a place on a page. Click the number again.")
        return edges or None


def typed_plan(session: Session, text: str) -> Plan:
    """A name, or one from the list of suggestions, which ends in the plan's id."""
    picked = re.search(r"\(([a-z0-9-]+)\)$", text.strip())
    return find_plan(session, picked[1] if picked else text)


def _filters(
    request: Request,
    plan: Text = "",
    year: Annotated[str, Query(pattern=r"^[0-9]{0,4}$")] = "",
    field: Text = "",
    reason: Text = "",
    priority: Literal["now", "later", "all", ""] = "",
) -> Filters:
    """With nothing asked for, the questions for now; within a plan, year, field or reason, all."""
    first_year = request.app.state.site.settings.review.first_year
    filters = Filters(
        plan or None, int(year) if year else None, field or None, reason or None, None, first_year
    )
    return replace(filters, priority=priority or (None if filters.narrows else "now"))


Filtered = Annotated[Filters, Depends(_filters)]
