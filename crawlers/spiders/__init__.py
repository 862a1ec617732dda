"""The spiders. Each takes one link at a time, and reports every step as a `Visit`."""
