"""Analyses built on the panel. Nothing in the pipeline depends on them."""
