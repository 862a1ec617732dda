"""The review app: server-rendered pages with no build step, and nothing loaded from other hosts."""
