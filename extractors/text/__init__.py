"""Figures, dates, scales and labels, as reports print them."""
