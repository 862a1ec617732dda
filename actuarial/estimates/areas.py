"""One state's, or the nation's, estimates for one year, and how well the sample covers it."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Literal

from actuarial.estimates.balance import Balance
from actuarial.estimates.calendar_years import Part
from actuarial.estimates.quantities import HEADLINE

Coverage = Literal["sample", "thin_sample", "no_sample"]
THIN = 0.25  # of an area's active members


@dataclass(slots=True)
class AreaYear:
    area: str
    year: int
    members: float  # active, in the population
    census_year: int
    parts: dict[str, Part] = field(default_factory=dict)
    sampled: dict[str, float] = field(default_factory=dict)  # active members in the sample, by quantity
    counts: Counter[str] = field(default_factory=Counter)
    balance: Balance | None = None

    @property
    def lopsided(self) -> bool:
        return self.balance is not None and self.balance.lopsided

    def sample_share(self, name: str) -> float:
        return self.sampled.get(name, 0) / self.members

    @property
    def coverage(self) -> Coverage:
        """That of the worst covered of the headline estimates that were made."""
        share = min((self.sample_share(name) for name in HEADLINE if name in self.parts), default=0)
        return "no_sample" if share == 0 else "thin_sample" if share < THIN else "sample"
