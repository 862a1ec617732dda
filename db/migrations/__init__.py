"""Alembic migrations. `python -m db.migrations "what changed"` writes the next one."""

from importlib.resources import files

from alembic import command
from alembic.config import Config
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, inspect, text


def configuration(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(files(__name__)).replace("%", "%%"))
    return config


def stored_versions(connection: Connection) -> set[str]:
    if not inspect(connection).has_table("alembic_version"):
        return set()
    return set(connection.scalars(text("SELECT version_num FROM alembic_version")))


def known_versions() -> set[str]:
    return {script.revision for script in ScriptDirectory.from_config(configuration()).walk_revisions()}


def latest_versions() -> set[str]:
    return set(ScriptDirectory.from_config(configuration()).get_heads())


def upgrade(connection: Connection) -> None:
    command.upgrade(configuration(connection), "heads")
