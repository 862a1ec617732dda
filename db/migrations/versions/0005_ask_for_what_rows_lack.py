"""Store likely pages, what picks teach, what rows lack, and the undoing of every kind of decision."""

import sqlalchemy as sa
from alembic import op
from sqlmodel.sql.sqltypes import UTCDateTime

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    # Added in place: making a table anew on SQLite would drop the triggers that keep decisions.
    op.add_column("section", sa.Column("likely_pages", sa.JSON(), nullable=True))
    op.add_column("section", sa.Column("in_passing", sa.Boolean(), nullable=True))
    op.add_column("document", sa.Column("lessons", sa.String(), nullable=True))
    op.add_column("decision", sa.Column("lesson", sa.JSON(), nullable=True))
    op.add_column("plandecision", sa.Column("before", sa.JSON(), nullable=True))
    op.add_column("queueitem", sa.Column("due_year", sa.Integer(), nullable=True))
    op.add_column("queueitem", sa.Column("details", sa.JSON(), nullable=True))
    op.create_index("ix_queueitem_due_year", "queueitem", ["due_year"])
    op.create_index("ix_queueitem_document", "queueitem", ["document"])

    op.create_table(
        "rowstate",
        sa.Column("plan_id", sa.String(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("own", sa.Boolean(), nullable=False),
        sa.Column("complete", sa.Boolean(), nullable=False),
        sa.Column("lacks", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("plan_id", "year", name=op.f("pk_rowstate")),
    )
    op.create_table(
        "withdrawal",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("made_at", UTCDateTime(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("decision_id", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_withdrawal")),
    )
    if op.get_bind().dialect.name == "postgresql":
        body = "FOR EACH ROW EXECUTE FUNCTION refuse_change()"
    else:
        body = "BEGIN SELECT RAISE(ABORT, 'decisions are never changed or removed'); END"
    for change in ("update", "delete"):
        op.execute(f"CREATE TRIGGER withdrawal_no_{change} BEFORE {change} ON withdrawal {body}")
