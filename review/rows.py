"""A plan's standardized rows as they stand, and as they would if every flagged figure were accepted."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from actuarial.agreement import relative_gap
from actuarial.records import PlanFact, PlanHistory, PlanYear, Ref
from actuarial.rules import Conventions, adjust
from actuarial.rules.lacking import STANDARD_COST, STANDARD_LIABILITY
from db.histories import reported_years
from db.precedence import Readings

MATERIAL = 0.005  # a smaller change to a result is not worth an analyst's time now
RESULTS = (STANDARD_LIABILITY, STANDARD_COST)
_LIABILITY = (
    "adjusted_liability",
    "adjusted_retired_liability",
    "adjusted_cost_method",
    "adjusted_discount_rate",
)
_COST_BASIS = ("adjusted_normal_cost_method", "adjusted_normal_cost_discount_rate")
_COST = {
    "bea-2013": ("adjusted_total_normal_cost", "adjusted_member_contributions", *_COST_BASIS),
    "lenze-2009": ("adjusted_employer_normal_cost", *_COST_BASIS),
}

Years = dict[Ref, set[int]]  # by printed figure


class Rows:
    """Standardizing only multiplies the adjusted values, so the rules alone tell what a row waits on."""

    def __init__(self, history: PlanHistory, conventions: Conventions) -> None:
        self.years: dict[int, PlanYear] = {}
        with suppress(Exception):  # the build names a plan whose rules fail; its flags must still be listed
            self.years = adjust(history, conventions).years
        self._inputs = {STANDARD_LIABILITY: _LIABILITY, STANDARD_COST: _COST[conventions]}
        self._behind: dict[Ref, frozenset[Ref]] = {}

    def empty_results(self, year: int) -> set[str]:
        if year not in self.years:
            return set(RESULTS)
        return {result for lack in self.years[year].lacking for result in lack.results}

    def inputs(self, year: int) -> Iterator[tuple[str, Ref]]:
        """Each result that the year has, with each adjusted value that it is made from."""
        empty = self.empty_results(year)
        for result, fields in self._inputs.items():
            if result not in empty:
                yield from (
                    (result, Ref(year, field)) for field in fields if field in self.years[year].values
                )

    def value(self, ref: Ref) -> float | str:
        found = self.years[ref.year].values.get(ref.field)
        return found.value if found else ""

    def printed_behind(self, ref: Ref) -> frozenset[Ref]:
        if ref not in self._behind:
            self._behind[ref] = frozenset()  # a step may name its own result
            if ref.year in self.years and (value := self.years[ref.year].values.get(ref.field)):
                used = (self.printed_behind(used) for step in value.steps for used in step.inputs)
                self._behind[ref] = frozenset().union(*used) if value.steps else frozenset([ref])
        return self._behind[ref]

    @cached_property
    def resting_on(self) -> Years:
        """The years whose standardized results rest on each printed figure."""
        years: Years = defaultdict(set)
        for year in self.years:
            for _, ref in self.inputs(year):
                for printed in self.printed_behind(ref):
                    years[printed].add(year)
        return dict(years)


class Outlook:
    """What accepting each flagged figure would do, from two passes of the rules and not one for each."""

    def __init__(
        self, plan_id: str, readings: Readings, facts: tuple[PlanFact, ...], conventions: Conventions
    ) -> None:
        history = PlanHistory(plan_id, "", None, reported_years(readings), facts)
        self.now = self.hoped = Rows(history, conventions)
        self.completes: Years = defaultdict(set)
        self.changes: Years = defaultdict(set)
        self._flagged = {Ref(*cell): best for cell, (best, *_) in readings.items() if best.state == "flagged"}
        if self._flagged:
            years = {year: PlanYear(year, dict(held.values)) for year, held in history.years.items()}
            for (year, field), reading in self._flagged.items():
                years.setdefault(year, PlanYear(year)).values[field] = reading.value
            self.hoped = Rows(replace(history, years=years), conventions)
            for year in self.hoped.years:
                self._compare(year)

    def _compare(self, year: int) -> None:
        empty = self.now.empty_results(year)
        for result, ref in self.hoped.inputs(year):
            if result in empty:
                effects = self.completes
            elif relative_gap(self.now.value(ref), self.hoped.value(ref)) > MATERIAL:
                effects = self.changes
            else:
                continue
            for printed in self.hoped.printed_behind(ref):
                if printed in self._flagged:
                    effects[printed].add(year)
