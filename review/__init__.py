"""Review: what needs an analyst's eye, and what analysts decide. Observations are never changed here."""
