"""The optional second reader: what it is asked, and what becomes of its answers. No network."""
