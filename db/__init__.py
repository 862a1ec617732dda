"""Tables, migrations, queries and the document store."""
