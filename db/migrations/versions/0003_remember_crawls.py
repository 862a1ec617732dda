"""Remember crawls."""

import sqlalchemy as sa
from alembic import op
from sqlmodel.sql.sqltypes import UTCDateTime

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "crawl",
        sa.Column("start", sa.String(), nullable=False),
        sa.Column("plan_id", sa.String(), nullable=True),
        sa.Column("active_at", UTCDateTime(), nullable=False),
        sa.Column("finished_at", UTCDateTime(), nullable=True),
        sa.Column("pages", sa.Integer(), nullable=False),
        sa.Column("files", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("start", name=op.f("pk_crawl")),
    )
    op.create_table(
        "crawlproblem",
        sa.Column("address", sa.String(), nullable=False),
        sa.Column("start", sa.String(), nullable=False),
        sa.Column("plan_id", sa.String(), nullable=True),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("cause", sa.String(), nullable=False),
        sa.Column("advice", sa.String(), nullable=False),
        sa.Column("is_failure", sa.Boolean(), nullable=False),
        sa.Column("dismissed", sa.Boolean(), nullable=False),
        sa.Column("first_seen", UTCDateTime(), nullable=False),
        sa.Column("last_seen", UTCDateTime(), nullable=False),
        sa.PrimaryKeyConstraint("address", name=op.f("pk_crawlproblem")),
    )
    with op.batch_alter_table("crawlproblem", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_crawlproblem_start"), ["start"], unique=False)

    op.create_table(
        "crawledfile",
        sa.Column("site", sa.String(), nullable=False),
        sa.Column("address", sa.String(), nullable=False),
        sa.Column("document", sa.String(), nullable=False),
        sa.Column("size", sa.BigInteger(), nullable=False),
        sa.Column("etag", sa.String(), nullable=True),
        sa.Column("last_modified", sa.String(), nullable=True),
        sa.Column("downloaded_at", UTCDateTime(), nullable=False),
        sa.ForeignKeyConstraint(["document"], ["document.sha256"], name=op.f("fk_crawledfile_document")),
        sa.PrimaryKeyConstraint("site", "address", name=op.f("pk_crawledfile")),
    )
    op.create_table(
        "crawlstep",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("start", sa.String(), nullable=False),
        sa.Column("problem_at", sa.String(), nullable=True),
        sa.Column("content", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["start"], ["crawl.start"], name=op.f("fk_crawlstep_start")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_crawlstep")),
    )
    with op.batch_alter_table("crawlstep", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_crawlstep_start"), ["start"], unique=False)
