"""Results: made from documents, observations and decisions, and always safe to make again."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON
from sqlmodel import Field, SQLModel

from db.tables.base import now


class Build(SQLModel, table=True):
    """The panel on one standard and one version of the code. Only the latest keeps its results."""

    id: int | None = Field(default=None, primary_key=True)
    revision: int  # of the inputs, when all plans were last brought up to date
    fingerprint: str  # of the settings and the code
    settings: dict[str, Any] = Field(sa_type=JSON)
    failures: dict[str, str] = Field(default_factory=dict, sa_type=JSON)  # plan id -> why it has no results
    complete: bool = False
    built_at: datetime = Field(default_factory=now)


class BuiltPlan(SQLModel, table=True):
    """What a plan's results were made from. They are made again only when that changes."""

    build_id: int = Field(foreign_key="build.id", primary_key=True)
    plan_id: str = Field(primary_key=True)
    inputs: str  # from db.inputs.input_digests


class Result(SQLModel, table=True):
    build_id: int = Field(foreign_key="build.id", primary_key=True)
    plan_id: str = Field(primary_key=True)
    year: int = Field(primary_key=True)
    standardized: bool  # it has a standardized liability
    content: str  # the PlanYear as JSON, each value with its source and steps
