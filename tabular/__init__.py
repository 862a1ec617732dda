"""Table files, read as people really save them and written for their tools. Knows nothing of plans."""
