"""Plan identity: the registry, and which plan each report is about."""

from identity.linking import link_pending
from identity.lookup import find_plan
from identity.registry import ensure_registry, registry_is_loaded

__all__ = ["ensure_registry", "find_plan", "link_pending", "registry_is_loaded"]
