"""Candidates into facts: cross-checks choose among them, and only evidence accepts one."""
