"""What is known of all plans in a state, from the Census Bureau and BEA, in calendar years."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

NATION = "US"
Series = Mapping[str, Mapping[tuple[str, int], float]]  # by measure, then by area and year
TREND_YEARS = 5


@dataclass(frozen=True)
class Population:
    census: Series  # by fiscal year
    economy: Series = field(default_factory=dict)  # by calendar year

    @cached_property
    def _years_counted(self) -> dict[str, list[int]]:
        years: dict[str, list[int]] = {}
        for (area, year), count in sorted(self.census.get("active_members", {}).items()):
            if area != NATION and count > 0:
                years.setdefault(area, []).append(year)
        return years

    @property
    def states(self) -> list[str]:
        return list(self._years_counted)

    def members(self, state: str, year: int) -> tuple[float, int]:
        """Active members at the year's end, and the survey year used: the nearest, if the year has none."""
        counts = self.census["active_members"]
        first, second = (
            min(self._years_counted[state], key=lambda counted: abs(counted - wanted))
            for wanted in (year, year + 1)
        )
        return (counts[state, first] + counts[state, second]) / 2, first

    def beneficiaries(self, state: str, year: int) -> float | None:
        """At the year's end. Past the last survey they keep their recent growth, as the sample's do."""
        counts = self.census.get("beneficiaries", {})
        surveyed = [counted for counted in self._years_counted[state] if counts.get((state, counted))]
        if not surveyed:
            return None

        def in_survey(wanted: int) -> float:
            nearest = min(surveyed, key=lambda counted: abs(counted - wanted))
            return counts[state, nearest] * self._beneficiaries_growth ** max(wanted - surveyed[-1], 0)

        return (in_survey(year) + in_survey(year + 1)) / 2

    @cached_property
    def _beneficiaries_growth(self) -> float:
        """The yearly factor over the last surveys, of all states together, as one state's is erratic."""
        counts = self.census["beneficiaries"]
        last = max(year for _, year in counts)
        first = min(year for _, year in counts if year >= last - TREND_YEARS)
        both = [state for state in self.states if counts.get((state, first)) and counts.get((state, last))]
        if first == last or not both:
            return 1
        before, after = (sum(counts[state, year] for state in both) for year in (first, last))
        return float((after / before) ** (1 / (last - first)))

    def figures(self, area: str, year: int) -> dict[str, float]:
        """Survey years are taken to end on June 30, so a calendar year is the mean of two."""
        found = {name: series[area, year] for name, series in self.economy.items() if (area, year) in series}
        for name in self.census:
            if (now := self._calendar(name, area, year)) is not None:
                found[name] = now
        if "assets" in found and (opening := self._calendar("assets", area, year - 1)) is not None:
            found["change_in_assets"] = found["assets"] - opening
        return found

    def _calendar(self, name: str, area: str, year: int) -> float | None:
        first, second = self._fiscal(name, area, year), self._fiscal(name, area, year + 1)
        return None if first is None or second is None else (first + second) / 2

    def _fiscal(self, name: str, area: str, year: int) -> float | None:
        series = self.census[name]
        if area != NATION:
            return series.get((area, year))
        parts = [series[state, year] for state in self.states if (state, year) in series]
        return sum(parts) if len(parts) == len(self.states) else series.get((NATION, year))
