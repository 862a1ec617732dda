"""Write a migration for the difference between the tables in the code and the migrations so far."""

import sys

from alembic import command
from sqlalchemy import create_engine

from db.migrations import configuration, known_versions, upgrade


def main(message: str) -> None:
    with create_engine("sqlite://").begin() as connection:
        upgrade(connection)
        number = f"{len(known_versions()) + 1:04d}"
        command.revision(configuration(connection), message, autogenerate=True, rev_id=number)


if __name__ == "__main__":
    main(" ".join(sys.argv[1:]) or "change")
