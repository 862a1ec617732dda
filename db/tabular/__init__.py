"""Tables as people really save them: CSV in any encoding and dialect, and spreadsheets."""
