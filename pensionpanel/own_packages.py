"""Our other packages have everyday names. A user's `db.py` or `flows.py` must not be taken for them."""

import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

NAMES = (
    "flows", "crawlers", "extractors", "exporters", "importers", "review", "identity", "db", "tabular",
    "actuarial",
)  # fmt: skip
_ROOT = Path(__file__).resolve().parent.parent


class _OwnFinder:
    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [str(_ROOT)]) if name in NAMES else None


def claim_names() -> None:
    """From now on each name is the package beside this one. A user's module, once held, stays usable."""
    hidden = {name: place for name in NAMES if (place := _other_holder(name))}
    sys.meta_path.insert(0, _OwnFinder)
    for loaded in [loaded for loaded in sys.modules if loaded.partition(".")[0] in hidden]:
        del sys.modules[loaded]
    if sys.argv[:1] == ["-m"] or sys.flags.safe_path:  # the command line or a worker: no code of the user's
        return
    script = getattr(sys.modules.get("__main__"), "__file__", None)
    for name, place in hidden.items():
        if not (script and place == Path(script).resolve()):
            warnings.warn(
                f"{place} has the name of one of pensionpanel's packages, so from here on `import {name}`"
                " gives pensionpanel's. If you import yours, rename it.",
                stacklevel=3,
            )


def _other_holder(name: str) -> Path | None:
    """What `import name` gives, if that is not ours."""
    loaded = sys.modules.get(name)
    spec = getattr(loaded, "__spec__", None) or PathFinder.find_spec(name)
    if spec is None or not (spec.origin or loaded):  # a mere folder never hides a package
        return None
    place = Path(spec.origin or next(iter(spec.submodule_search_locations or ()), name)).resolve()
    return None if place == _ROOT / name / "__init__.py" else place
