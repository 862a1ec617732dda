"""Workspaces as released versions wrote them, each with the `out/` that its version exported.

Never edit or remake one; add one for each new format. `format-1-every-decision` holds a crawl, and these,
made in the review app and with commands: accept, audit, correct, reject, add, undo, grids accepted and
rejected, a report given to another plan and to none, a plan added to a report, two merges, pages looked
through, and plan facts set and withdrawn.
"""

import zipfile
from contextlib import contextmanager
from pathlib import Path

from alembic import command
from sqlalchemy import MetaData, create_engine, text

from db import migrations

NAMES = sorted(path.stem for path in Path(__file__).parent.glob("*.zip"))


def unpack(name, folder):
    """Gives the address of its database."""
    with zipfile.ZipFile(Path(__file__).with_name(f"{name}.zip")) as archive:
        archive.extractall(folder)
    return f"sqlite:///{folder / 'workspace' / 'pensionpanel.db'}"


@contextmanager
def connected(url):
    """Without migrating."""
    engine = create_engine(url.replace("postgresql:", "postgresql+psycopg:"))
    try:
        with engine.begin() as connection:
            yield connection
    finally:
        engine.dispose()


def schema_of(connection):
    schema = MetaData()
    schema.reflect(connection)
    return schema


def copy_to_postgresql(source, target):
    """The saved workspace as its version would have written it there."""
    with connected(source) as old, connected(target) as new:
        (version,) = migrations.stored_versions(old)
        command.upgrade(migrations.configuration(new), version)
        theirs = schema_of(old)
        new.execute(text("SET TIME ZONE 'UTC'; DELETE FROM revision; DELETE FROM alembic_version"))
        for table in schema_of(new).sorted_tables:
            for row in old.execute(theirs.tables[table.name].select()).mappings():
                new.execute(table.insert(), {name: cell for name, cell in row.items() if cell is not None})
            if table.autoincrement_column is not None:
                sequence = f"pg_get_serial_sequence('{table.name}', 'id')"
                new.execute(text(f"SELECT setval({sequence}, max(id)) FROM {table.name}"))
