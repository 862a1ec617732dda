"""The cheap pass over every page: what the report is, its dates and names, and which pages to read."""
