"""Remember what each plan's results were made from."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "builtplan",
        sa.Column("build_id", sa.Integer(), nullable=False),
        sa.Column("plan_id", sa.String(), nullable=False),
        sa.Column("inputs", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(["build_id"], ["build.id"], name=op.f("fk_builtplan_build_id")),
        sa.PrimaryKeyConstraint("build_id", "plan_id", name=op.f("pk_builtplan")),
    )
