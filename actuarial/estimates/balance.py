"""Whether a sample holds beneficiaries in the same proportion as active members."""

from typing import NamedTuple

from actuarial.estimates.calendar_years import SampleYear

LOPSIDED = 4 / 3  # either share over the other
ENOUGH_COUNTED = 0.75  # of the sample's active members, in plans that also count their beneficiaries


class Balance(NamedTuple):
    """The shares of an area's members that are in the sample's plans with a liability and both counts."""

    actives: float
    beneficiaries: float

    @property
    def lopsided(self) -> bool:
        return max(self) > LOPSIDED * min(self)

    def __str__(self) -> str:
        actives, beneficiaries = (f"{share:.{int(min(self) < 0.1)}%}" for share in self)
        return f"{actives} of active members and {beneficiaries} of beneficiaries"


def balance_of(plans: list[SampleYear], members: float, beneficiaries: float | None) -> Balance | None:
    """None where the Census data or too much of the sample has no count of beneficiaries."""
    sample = [plan for plan in plans if "reported_liability" in plan.parts]
    counted = [plan for plan in sample if plan.beneficiaries is not None]
    actives = sum(plan.members or 0 for plan in counted)
    if not (actives and beneficiaries) or actives < ENOUGH_COUNTED * sum(p.members or 0 for p in sample):
        return None
    return Balance(actives / members, sum(plan.beneficiaries or 0 for plan in counted) / beneficiaries)
