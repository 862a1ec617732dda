"""Each plan's exported rows, kept so that the next export renders only the plans that changed."""

import hashlib
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from sqlmodel import Session

from actuarial.records import PlanHistory
from db.results import built_inputs, latest_build, load_results

_PLANS_AT_ONCE = 20


class Rendering(NamedTuple):
    """How one plan's results become rows of one table."""

    name: str
    render: Callable[[PlanHistory], bytes]
    context: Callable[[str], object]  # by plan id, all that `render` shows besides the plan's results


def rendered(session: Session, rendering: Rendering, cache: Path) -> Iterator[bytes]:
    """Plan by plan, in the order of their ids. A file is named for all that it was made from."""
    build = latest_build(session)
    if build is None:
        return
    folder = cache / rendering.name
    files = {
        plan: folder / _digest(build.fingerprint, inputs, rendering.context(plan))
        for plan, inputs in sorted(built_inputs(session, build).items())
    }
    _keep_only(folder, set(files.values()))
    plans = list(files)
    for start in range(0, len(plans), _PLANS_AT_ONCE):
        rows = {plan: _read(files[plan]) for plan in plans[start : start + _PLANS_AT_ONCE]}
        if lacking := [plan for plan in rows if rows[plan] is None]:
            made = {history.plan_id: rendering.render(history) for history in load_results(session, lacking)}
            for plan in lacking:
                rows[plan] = _keep(files[plan], made.get(plan, b""))
        yield from filter(None, rows.values())


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _read(file: Path) -> bytes | None:
    try:
        return zlib.decompress(file.read_bytes())
    except (OSError, zlib.error):  # zlib's checksum also tells a file that a kill cut short
        return None


def _keep(file: Path, rows: bytes) -> bytes:
    with suppress(OSError):  # an export needs no cache
        file.write_bytes(zlib.compress(rows, 1))
    return rows


def _keep_only(folder: Path, wanted: set[Path]) -> None:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        for file in set(folder.iterdir()) - wanted:
            file.unlink()
