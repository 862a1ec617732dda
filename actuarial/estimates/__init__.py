"""State and national estimates from a sample of plans."""
