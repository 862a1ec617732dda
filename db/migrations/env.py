"""Run by Alembic, on the connection that `db.migrations.configuration` hands it."""

from alembic import context

from db.migrations.schema import metadata

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata(),
    render_as_batch=True,
    transactional_ddl=True,
)
context.run_migrations()
