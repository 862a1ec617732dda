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
_CLOSE = 20  # times; under the square root of the thousand that lies between two scales


class Entry(NamedTuple):
    value: float | str
    scale: float = 1.0  # what the typed figure was multiplied by


class UnclearScaleError(UsageError):
    """The figure may have been typed as printed or in full. `choices` has the likelier first."""

    def __init__(self, field: str, text: str, choices: tuple[Entry, Entry]) -> None:
        printed, full = choices
        super().__init__(
            f"It may be in {scale_name(printed.scale)}: '{text}' could be"
            f" {display(field, printed.value)} or {full.value:,.10g} dollars."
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
    `printed_scale`, or it would fit `near` far better in some scale: that is asked, never guessed."""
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
    if not near or isinstance(near, str):
        likelier = printed_scale
    elif (fitting := fitting_scale(value, near)) and fitting > 1:
        likelier = fitting
    else:
        likelier = printed_scale if abs(value / near) < 1 / math.sqrt(min(printed_scale, 100)) else 1
    if likelier > 1:
        raise UnclearScaleError(field, text, (_scaled(value, likelier), Entry(value)))
    return Entry(value)


def fitting_scale(printed: float, near: float) -> float | None:
    """The scale that brings a printed amount close to another, if any does."""
    return next((scale for scale in SCALES if 1 / _CLOSE < abs(printed * scale / near) < _CLOSE), None)


def _scaled(value: float, scale: float) -> Entry:
    return Entry(round(value * scale, 4), scale)
