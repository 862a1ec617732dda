"""A doubt about one reading, and how much of the panel hangs on it."""

from statistics import median
from typing import Literal, NamedTuple

from actuarial.fields import FIELDS, SIZE_FIELDS
from actuarial.records import Value
from db.precedence import Readings

# missing: the panel has no value until this is settled. in_panel: the value in doubt is the panel's.
# differs: the panel has a different value from another source.
Effect = Literal["missing", "in_panel", "differs"]

UNKNOWN_SIZE = 1e8
UNEXPLAINED = ["unconfirmed: Nothing else in the report confirms this reading."]

# The share of a plan's results that rests on a field. Unlisted fields feed no headline result.
_WEIGHTS = {
    **dict.fromkeys(("accrued_liability", "discount_rate", "cost_method"), 1.0),
    **dict.fromkeys(("actuarial_assets", "market_assets", "total_pension_liability"), 0.6),
    **dict.fromkeys(("retired_liability", "covered_payroll", "valuation_payroll"), 0.4),
    **dict.fromkeys(("total_normal_cost", "total_normal_cost_rate"), 0.4),
    **dict.fromkeys(("employer_normal_cost", "employer_normal_cost_rate"), 0.4),
    **dict.fromkeys(("member_contribution_rate", "member_contributions", "service_cost"), 0.2),
    **dict.fromkeys(("gasb_discount_rate", "employer_contributions", "benefit_payments"), 0.1),
}
_SOLVENCY_WEIGHT = 0.3
_OTHER_WEIGHT = 0.03
_EFFECT_WEIGHTS: dict[Effect, float] = {"missing": 1.0, "in_panel": 1.0, "differs": 0.05}


class Doubt(NamedTuple):
    field: str
    value: Value
    flag: str  # "code: a sentence"
    share: float  # of the value that is in doubt, from 0 to 1
    row: int | None = None  # the year whose row fails a check, if that is the doubt


def code_of(flag: str) -> str:
    code, colon, _ = flag.partition(":")
    return code if code and " " not in code and (colon or code.islower()) else "other"


def sentence_of(flag: str) -> str:
    sentence = flag.removeprefix(f"{code_of(flag)}:").strip()
    return sentence[:1].upper() + sentence[1:]


def plan_size(readings: Readings) -> float:
    """The plan's liability in a middling year: a median, which one misread scale does not move."""
    for field in SIZE_FIELDS:
        best = (rivals[0] for (_, name), rivals in readings.items() if name == field)
        if sizes := [abs(float(reading.value.value)) for reading in best if reading.state != "rejected"]:
            return median(sizes)
    return UNKNOWN_SIZE


def at_stake(size: float, field: str, effect: Effect, share: float) -> float:
    """Roughly the dollars by which settling a doubt could move the plan's results. It only sets the order."""
    solvency = field in FIELDS and FIELDS[field].source == "solvency"
    weight = _WEIGHTS.get(field, _SOLVENCY_WEIGHT if solvency else _OTHER_WEIGHT)
    return size * weight * _EFFECT_WEIGHTS[effect] * share
