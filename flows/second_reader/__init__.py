"""Asking a second reader, and keeping what it answers."""
