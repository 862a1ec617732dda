"""Outside data, each figure with its file, row and column. A file is imported whole or not at all."""
