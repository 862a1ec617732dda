"""Active members by age and service, and retirees by age, each held against its printed totals."""
