"""PDF in, facts with their place on the page out. No database, no network."""
