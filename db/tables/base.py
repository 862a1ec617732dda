"""What all tables share."""

from datetime import UTC, datetime

from sqlmodel import Field, SQLModel

# SQLite can alter only constraints that have names.
SQLModel.metadata.naming_convention = {
    "ix": "ix_%(column_0_N_label)s",
    "uq": "uq_%(table_name)s_%(column_0_N_name)s",
    "fk": "fk_%(table_name)s_%(column_0_name)s",
    "pk": "pk_%(table_name)s",
}


def now() -> datetime:
    return datetime.now(UTC).replace(microsecond=0)


class Revision(SQLModel, table=True):
    """One row. Writers queue on it, and it counts the changes to the inputs of the panel."""

    id: int = Field(primary_key=True)
    number: int
