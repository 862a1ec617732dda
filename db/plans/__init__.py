"""The plans: the registry, and which plan each report is about."""

from db.plans.linking import link_pending
from db.plans.lookup import find_plan
from db.plans.registry import ensure_registry, registry_is_loaded

__all__ = ["ensure_registry", "find_plan", "link_pending", "registry_is_loaded"]
