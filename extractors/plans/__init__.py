"""Which plans a report covers, and whose each figure is."""
