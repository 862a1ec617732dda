"""Alembic migrations. `python -m db.migrations "what changed"` writes the next one.

Every command checks the version and few have to migrate, so Alembic is loaded only then.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Connection, inspect, text

if TYPE_CHECKING:
    from alembic.config import Config

_FOLDER = Path(__file__).parent


def configuration(connection: Connection | None = None) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    return config


def stored_versions(connection: Connection) -> set[str]:
    if not inspect(connection).has_table("alembic_version"):
        return set()
    return set(connection.scalars(text("SELECT version_num FROM alembic_version")))


def known_versions() -> set[str]:
    """Each file is named for its version, and follows the one before it."""
    return {path.name.partition("_")[0] for path in (_FOLDER / "versions").glob("[0-9]*.py")}


def latest_versions() -> set[str]:
    return {max(known_versions())}


def upgrade(connection: Connection) -> None:
    from alembic import command

    command.upgrade(configuration(connection), "heads")
