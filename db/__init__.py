"""Tables, migrations, the document store, imports and exports."""
