"""Decisions: what analysts said. The database refuses to update or delete these rows."""

from datetime import UTC, datetime
from typing import Any

from sqlalchemy import JSON, Index
from sqlmodel import Field, SQLModel

from db.tables.observations import Figure


class Signed(SQLModel):
    id: int | None = Field(default=None, primary_key=True)
    author: str
    reason: str
    made_at: datetime = Field(default_factory=lambda: datetime.now(UTC))  # fine enough to order all kinds


class Decision(Signed, Figure, table=True):
    """About one figure of one report. It holds its own copy of the figure, so it outlives re-extraction.

    A decision on a grid has the field `actives_grid` or `retirees_grid`, and its copy is in `cells`.
    """

    __table_args__ = (Index("ix_decision_subject", "section_id", "field", "date"),)

    action: str  # accept, correct, reject, add or undo
    undoes: int | None = Field(default=None, foreign_key="decision.id")
    batch: str = Field(index=True)  # shared by decisions made at one stroke
    read_as: float | int | str | None = Field(default=None, sa_type=JSON)  # what the reader had at the time
    cells: list[dict[str, Any]] | None = Field(default=None, sa_type=JSON)
    audit: bool = False  # made on a randomly drawn accepted value
    lesson: dict[str, Any] | None = Field(
        default=None, sa_type=JSON(none_as_null=True)
    )  # where a pick stands

    @property
    def is_not_printed(self) -> bool:
        """A rejection with no figure says that the report prints none."""
        return self.action == "reject" and self.number is None and self.choice is None and not self.cells


class PlanDecision(Signed, table=True):
    """About which plan a report belongs to, or that two plans are one."""

    action: str  # assign or merge
    section_id: int | None = Field(default=None, foreign_key="section.id")
    from_plan: str | None = Field(default=None, foreign_key="plan.id")
    to_plan: str | None = Field(default=None, foreign_key="plan.id")
    before: dict[str, Any] | None = Field(default=None, sa_type=JSON)  # what undoing it must put back


class PlanFactDecision(Signed, table=True):
    """Sets a fact about a plan for a range of years, or withdraws it where `value` is null."""

    plan_id: str = Field(foreign_key="plan.id", index=True)
    name: str
    value: bool | float | str | None = Field(default=None, sa_type=JSON)
    first_year: int | None = None
    last_year: int | None = None


class Withdrawal(Signed, table=True):
    """Takes back a decision about a plan, a fact or pages. One about a figure is undone in its own table."""

    kind: str  # plan, fact or pages
    decision_id: int
