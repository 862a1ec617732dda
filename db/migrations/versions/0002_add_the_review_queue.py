"""Add the review queue, and decisions about unread pages."""

import sqlalchemy as sa
from alembic import op
from sqlmodel.sql.sqltypes import UTCDateTime

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "queueitem",
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("priority", sa.Double(), nullable=False),
        sa.Column("effect", sa.String(), nullable=False),
        sa.Column("reasons", sa.String(), nullable=False),
        sa.Column("flags", sa.JSON(), nullable=False),
        sa.Column("document", sa.String(), nullable=False),
        sa.Column("section_id", sa.Integer(), nullable=True),
        sa.Column("plan_id", sa.String(), nullable=True),
        sa.Column("year", sa.Integer(), nullable=True),
        sa.Column("field", sa.String(), nullable=True),
        sa.Column("date", sa.Date(), nullable=True),
        sa.Column("value", sa.JSON(), nullable=True),
        sa.Column("page", sa.Integer(), nullable=True),
        sa.PrimaryKeyConstraint("key", name=op.f("pk_queueitem")),
    )
    with op.batch_alter_table("queueitem", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_queueitem_field"), ["field"], unique=False)
        batch_op.create_index("ix_queueitem_order", ["priority", "key"], unique=False)
        batch_op.create_index(batch_op.f("ix_queueitem_plan_id"), ["plan_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_queueitem_reasons"), ["reasons"], unique=False)
        batch_op.create_index(batch_op.f("ix_queueitem_section_id"), ["section_id"], unique=False)
        batch_op.create_index(batch_op.f("ix_queueitem_year"), ["year"], unique=False)

    op.create_table(
        "pagedecision",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("author", sa.String(), nullable=False),
        sa.Column("reason", sa.String(), nullable=False),
        sa.Column("made_at", UTCDateTime(), nullable=False),
        sa.Column("document", sa.String(), nullable=False),
        sa.Column("pages", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["document"], ["document.sha256"], name=op.f("fk_pagedecision_document")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_pagedecision")),
    )
    if op.get_bind().dialect.name == "postgresql":
        body = "FOR EACH ROW EXECUTE FUNCTION refuse_change()"
    else:
        body = "BEGIN SELECT RAISE(ABORT, 'decisions are never changed or removed'); END"
    for change in ("update", "delete"):
        op.execute(f"CREATE TRIGGER pagedecision_no_{change} BEFORE {change} ON pagedecision {body}")
