"""Changes between years that plans hardly ever make."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from actuarial.agreement import relative_gap
from actuarial.fields import FIELDS, display
from actuarial.records import Value
from db.precedence import Readings
from review.doubts import Doubt

# The largest plausible ratio between the values of two consecutive years.
_RATIOS = {
    **dict.fromkeys(("accrued_liability", "actuarial_assets", "covered_payroll", "valuation_payroll"), 1.5),
    **dict.fromkeys(("active_members", "retired_members"), 1.5),
    **dict.fromkeys(("discount_rate", "funded_ratio"), 1.5),
    **dict.fromkeys(("market_assets", "retired_liability", "solvency_retirees"), 1.75),
    **dict.fromkeys(("total_pension_liability", "benefit_payments", "pv_future_benefits"), 2.0),
    **dict.fromkeys(("total_normal_cost", "total_normal_cost_rate", "gasb_discount_rate"), 2.5),
    **dict.fromkeys(("service_cost", "solvency_member_contributions", "active_liability"), 3.0),
}
_SCALE_SLIP = 100.0  # other amounts may swing widely, but not by a misread "in thousands"
_GROWTH_A_YEAR = 1.1  # allowed on top for each year that is missing in between
_LONGEST_GAP = 5


class _Point(NamedTuple):
    year: int
    number: float
    value: Value


def jumps(readings: Readings) -> Iterator[Doubt]:
    """Each is raised on the year that stands alone, else on the later. A decision on that year settles it."""
    series: dict[str, list[_Point]] = defaultdict(list)
    for (year, field), (best, *_) in readings.items():
        if best.usable and not isinstance(best.value.value, str) and best.value.value > 0 and _limit(field):
            series[field].append(_Point(year, best.value.value, best.value))
    for field, points in series.items():
        points.sort(key=lambda point: point.year)
        for index in range(1, len(points)):
            if _jumps(field, points[index - 1], points[index]):
                suspect, other = _odd_one_first(field, points, index)
                if suspect.value.origin != "reviewed":
                    share = relative_gap(suspect.number, other.number)
                    yield Doubt(field, suspect.value, _flag(field, suspect, other), share)


def _limit(name: str) -> float | None:
    field = FIELDS[name]
    return _RATIOS.get(name) or (_SCALE_SLIP if field.unit == "dollars" and not field.signed else None)


def _jumps(field: str, earlier: _Point, later: _Point) -> bool:
    gap, limit = later.year - earlier.year, _limit(field)
    ratio = max(later.number / earlier.number, earlier.number / later.number)
    return limit is not None and gap <= _LONGEST_GAP and ratio > limit * _GROWTH_A_YEAR ** (gap - 1)


def _odd_one_first(field: str, points: list[_Point], index: int) -> tuple[_Point, _Point]:
    earlier, later = points[index - 1], points[index]
    if index >= 2:
        earlier_is_odd = _jumps(field, points[index - 2], earlier) and not _jumps(
            field, points[index - 2], later
        )
    else:
        earlier_is_odd = len(points) > 2 and not _jumps(field, later, points[2])
    return (earlier, later) if earlier_is_odd else (later, earlier)


def _flag(field: str, suspect: _Point, other: _Point) -> str:
    return (
        f"jump: This is {compared(suspect.number, other.number)} the {other.year} value of"
        f" {display(field, other.number)}. Check the scale, the column and the plan."
    )


def compared(number: float, other: float) -> str:
    """Words to stand between two positive figures: "12% above", "1,040 times", "1/980 of"."""
    ratio = number / other
    if ratio >= 3:
        return f"{ratio:,.0f} times"
    if ratio <= 0.1:
        return f"1/{1 / ratio:,.0f} of"
    return f"{abs(ratio - 1):.{0 if abs(ratio - 1) >= 0.1 else 1}%} {'above' if ratio >= 1 else 'below'}"
