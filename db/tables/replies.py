"""What second readers have answered. It is kept so that no request is paid for twice."""

from datetime import datetime
from typing import Any

from sqlalchemy import JSON
from sqlmodel import Field, SQLModel

import db.tables.documents  # noqa: F401
from db.tables.base import now


class StoredReply(SQLModel, table=True):
    document: str = Field(primary_key=True, foreign_key="document.sha256")
    request: str = Field(primary_key=True)  # empty for answers given in the plain format
    reader: str = Field(primary_key=True)  # a model or a person
    figures: list[dict[str, Any]] = Field(sa_type=JSON)
    digest: str  # of the figures
    fault: str = ""  # why it is not a whole reply
    tries: int = 1
    received_at: datetime = Field(default_factory=now)
