"""The outline of a report: its plans, and whose each stretch of it is."""
