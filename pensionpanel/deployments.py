"""The flows as `serve` names them. Prefect would take a user's `flows.py` for our package."""

from flows.deployments import rebuild, refresh

__all__ = ["rebuild", "refresh"]
