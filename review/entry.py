"""Understanding a typed correction, where the page may print its figures in thousands."""

import math
import re
from typing import NamedTuple

from actuarial.errors import UsageError
from actuarial.fields import FIELDS, display
from actuarial.typed import parse_value

SCALES = {1.0: "dollars", 1e3: "thousands", 1e6: "millions", 1e9: "billions"}
_NAMES_ITS_SCALE = re.compile(r"[a-z]\W*$", re.IGNORECASE)
_LARGEST = 1e15


class Entry(NamedTuple):
    value: float | str
    scale: float = 1.0  # what the typed figure was multiplied by


class UnclearScaleError(UsageError):
    """The figure may have been typed as printed or in full. `choices` has the likelier first."""

    def __init__(self, field: str, text: str, choices: tuple[Entry, Entry]) -> None:
        printed, full = choices
        super().__init__(
            f"The page may be in {scale_name(printed.scale)}: '{text}' could be"
            f" {display(field, printed.value)} or {display(field, full.value)} dollars."
        )
        self.choices = choices


def scale_name(scale: float) -> str:
    return SCALES.get(scale, f"units of {scale:,g}")


def understand(
    field: str,
    text: str,
    *,
    scale: float | None = None,
    printed_scale: float = 1.0,
    near: float | str | None = None,
) -> Entry:
    """`scale` is the analyst's own word. Without it a bare amount is in dollars, unless the page is in
    `printed_scale` and the figure would fit `near` better that way: that is asked, never guessed."""
    value = parse_value(field, text)
    if isinstance(value, str):
        return Entry(value)
    if abs(value) >= _LARGEST:
        raise UsageError(f"'{text}' is too large to be a figure of a plan.")
    if FIELDS[field].unit != "dollars" or not value or _NAMES_ITS_SCALE.search(text):
        return Entry(value)
    if scale is not None:
        if not 1 <= scale <= max(SCALES):
            raise UsageError(f"{scale:g} is not a scale. Use 1, 1000 or 1000000.")
        return _scaled(value, scale)
    if printed_scale > 1:
        as_printed = _scaled(value, printed_scale)
        if not near or isinstance(near, str) or abs(value / near) < 1 / math.sqrt(min(printed_scale, 100)):
            raise UnclearScaleError(field, text, (as_printed, Entry(value)))
    return Entry(value)


def _scaled(value: float, scale: float) -> Entry:
    return Entry(round(value * scale, 4), scale)
