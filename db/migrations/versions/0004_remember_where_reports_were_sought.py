"""Remember where reports were sought, and keep an imported address apart from a plan's home page."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("plan", sa.Column("imported_website", sa.String(), nullable=True))
    op.add_column("crawl", sa.Column("plan_ids", sa.JSON(), nullable=False, server_default="[]"))
    op.add_column("crawl", sa.Column("report_page", sa.String(), nullable=True))
    op.add_column("crawledfile", sa.Column("found_on", sa.String(), nullable=True))
