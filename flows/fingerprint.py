"""What results rest on besides the database: the standard and the code."""

import hashlib
import json
from functools import cache
from importlib.resources import files
from pathlib import Path

from actuarial.standardize import Standard

_PACKAGES = ("actuarial", "db", "exporters", "flows", "identity", "importers", "review", "tabular")


def fingerprint(standard: Standard) -> str:
    return hashlib.sha256(
        (_code_digest() + json.dumps(standard.describe(), default=str)).encode()
    ).hexdigest()


@cache
def _code_digest() -> str:
    """A mended rule must reach the panel even where no input changed."""
    digest = hashlib.sha256()
    for package in _PACKAGES:
        for path in sorted(Path(str(files(package))).rglob("*")):
            if path.suffix in (".py", ".toml", ".csv"):
                digest.update(path.read_bytes())
    return digest.hexdigest()
