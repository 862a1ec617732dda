"""Few plans print grids and sensitivities every year, and both change slowly, so a nearby year serves."""

from collections.abc import Iterator

from actuarial.records import PlanHistory, PlanYear

REACH = 5  # years


def nearest_first(history: PlanHistory, year: int) -> Iterator[PlanYear]:
    for distance in range(REACH + 1):
        for other in sorted({year - distance, year + distance}):
            if other in history.years:
                yield history.years[other]
