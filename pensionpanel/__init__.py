"""US state and local pension reports in, a standardized panel out.

>>> import pensionpanel
>>> pensionpanel.run("reports/")
>>> pensionpanel.panel(method="lenze-2009", rate=0.06)
"""

import importlib
from typing import TYPE_CHECKING, Any

from pensionpanel.own_packages import claim_names

claim_names()

from actuarial.errors import InputError, UsageError  # noqa: E402

if TYPE_CHECKING:
    from pensionpanel.api import (
        crawl,
        estimate,
        explain,
        export,
        extract,
        factors,
        load,
        panel,
        provenance,
        run,
        status,
    )

__all__ = [
    "InputError",
    "UsageError",
    "crawl",
    "estimate",
    "explain",
    "export",
    "extract",
    "factors",
    "load",
    "panel",
    "provenance",
    "run",
    "status",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line starts without the database and pandas.
    if name in __all__:
        return getattr(importlib.import_module("pensionpanel.api"), name)
    raise AttributeError(f"module 'pensionpanel' has no attribute {name!r}")
