"""Keep second readers' replies, and say who else read a figure."""

import sqlalchemy as sa
from alembic import op
from sqlmodel.sql.sqltypes import UTCDateTime

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "storedreply",
        sa.Column("document", sa.String(), nullable=False),
        sa.Column("request", sa.String(), nullable=False),
        sa.Column("reader", sa.String(), nullable=False),
        sa.Column("figures", sa.JSON(), nullable=False),
        sa.Column("digest", sa.String(), nullable=False),
        sa.Column("fault", sa.String(), nullable=False),
        sa.Column("tries", sa.Integer(), nullable=False),
        sa.Column("received_at", UTCDateTime(), nullable=False),
        sa.ForeignKeyConstraint(["document"], ["document.sha256"], name=op.f("fk_storedreply_document")),
        sa.PrimaryKeyConstraint("document", "request", "reader", name=op.f("pk_storedreply")),
    )
    op.add_column("document", sa.Column("answers", sa.String(), nullable=True))
    op.add_column("observation", sa.Column("evidence", sa.String(), nullable=True))
