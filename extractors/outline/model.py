"""The outline as a value."""

from bisect import bisect_right
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from extractors.outline.passages import Passage
from extractors.outline.plan_names import PlanNames
from extractors.outline.roster import Roster
from extractors.outline.schedules import Schedule
from extractors.outline.ties import Tie
from extractors.survey.overview import Overview

PlanType = Literal["single", "agent", "cost_sharing"]
Topic = Literal["pension", "health", "death", "other"]


@dataclass(slots=True)
class Plan:
    name: str  # in full, so that it means something outside its report
    system: str | None = None  # the system or government whose report holds it among others
    short_names: list[str] = field(default_factory=list)
    type: PlanType | None = None
    measured: date | None = None  # the date at which the report measures its pension liability
    valued: date | None = None  # the latest valuation that the report names for it
    pays_pensions: bool = True  # as against death or disability benefits alone


@dataclass(frozen=True, slots=True)
class Stretch:
    """It runs from a line of a page to the start of the next stretch."""

    page: int
    line: int  # in the page's layout
    plans: tuple[str, ...] = ()  # by key; empty where nothing says whose it is
    topic: Topic = "pension"
    is_share: bool = False  # it speaks of one employer's share
    valued: date | None = None  # the valuation whose assumptions it lists
    scale: float | None = None  # of amounts whose own table states none
    named_on: int = 0  # the page that named its plans


@dataclass(slots=True)
class Outline:
    overview: Overview
    names: PlanNames
    roster: Roster  # of a plan's own report
    passages: list[Passage]
    schedules: list[Schedule] = field(default_factory=list)  # of a government's report
    ties: list[Tie] = field(default_factory=list)
    plans: dict[str, Plan] = field(default_factory=dict)  # by key
    stretches: list[Stretch] = field(default_factory=list)

    def at(self, page: int, line: int) -> Stretch:
        after = bisect_right(self.stretches, (page, line), key=lambda one: (one.page, one.line))
        return self.stretches[after - 1] if after else Stretch(page, line)

    def stretch_of(self, schedule: Schedule) -> Stretch:
        return self.at(schedule.table.page, schedule.line)

    def passage_at(self, page: int, line: int) -> Passage | None:
        after = bisect_right(self.passages, (page, line), key=lambda one: (one.page, one.line))
        return self.passages[after - 1] if after and self.passages[after - 1].page == page else None
