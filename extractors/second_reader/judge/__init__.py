"""Holds answers to the page, and weighs them against what the built-in reader found."""
