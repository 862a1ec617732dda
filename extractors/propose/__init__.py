"""Cells and sentences into candidates: figures that may be a field of some plan at some date."""
