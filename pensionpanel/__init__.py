"""US state and local pension reports in, a standardized panel out."""
