"""The reference folder beside the checkout: real reports and public data that are not ours to ship."""

from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="needs the real reports and public data in ../shared, which is missing"
)
