"""The reports that should exist by now, and why those that the workspace lacks were not found."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from sqlmodel import Session

from actuarial.errors import InputError
from actuarial.wording import spans
from crawlers.settings import CrawlSettings, Expected
from db.publications import CLOSING_FIELDS, Publications, publications
from db.tables.base import now
from flows.crawl_calendar import Calendar, usual_interval, usual_months
from flows.crawl_searches import Searches
from identity import find_plan
from identity.registry import living_plans

_USUAL_CLOSE = date(2000, 6, 30)


@dataclass(frozen=True, slots=True)
class ExpectedReport:
    plan_id: str
    plan: str
    kind: str  # valuation or annual_report
    year: int  # the latest that should exist by now
    usual_months: float  # from the close of the year
    latest_held: int | None
    overdue_years: list[int]
    due_on: date  # of the first overdue year, else of the next report
    page: str | None = None  # last searched, where a report is overdue
    searched_on: date | None = None
    reason: str = ""

    @property
    def title(self) -> str:
        return f"{self.kind.replace('_', ' ')} {spans(self.overdue_years or [self.year])}"

    def __str__(self) -> str:
        if not self.overdue_years:
            return f"Next {self.kind.replace('_', ' ')}: due {self.due_on}."
        searched = f" Searched {self.page} on {self.searched_on}." if self.page else ""
        return f"{self.plan_id}: {self.title}, due {self.due_on}.{searched} {self.reason}"


def overdue_reports(session: Session, settings: CrawlSettings) -> list[ExpectedReport]:
    """Those that a crawl has sought in vain come first."""
    overdue = (report for report in expected_reports(session, settings) if report.overdue_years)
    return sorted(overdue, key=lambda report: report.page is None)


def expected_reports(
    session: Session, settings: CrawlSettings, plan_id: str | None = None
) -> Iterator[ExpectedReport]:
    """Of one plan, or of all that have a report here, were crawled for, or have figures but no start page."""
    plans, held, today = living_plans(session), publications(session), now().date()
    searches, stated = Searches(session, settings), _stated(session, settings)
    parts = defaultdict(list)
    for plan in plans:
        parts[plan.part_of].append(plan.id)
    for plan in sorted(plans, key=lambda plan: plan.id):
        known = [held[plan.id, kind] for kind in CLOSING_FIELDS if (plan.id, kind) in held]
        is_watched = any(one.is_read or searches.passes_over(plan) for one in known)
        if not (plan.id == plan_id if plan_id else is_watched or searches.crawls_for(plan.id)):
            continue
        for kind in CLOSING_FIELDS:
            # A system's reports hold its parts, which share its annual report.
            family = [plan.id, *parts[plan.id], *filter(None, [plan.part_of])]
            family += parts[plan.part_of] if plan.part_of and kind == "annual_report" else []
            own = [held[one, kind] for one in family if (one, kind) in held]
            others = [held[one, each] for one in family for each in CLOSING_FIELDS if (one, each) in held]
            calendar = _calendar(own, others, stated.get((plan.id, kind)))
            if year := calendar.latest_due(today):
                overdue = calendar.overdue(today)
                latest_held = max(calendar.held, default=None)
                due_year = overdue[0] if overdue else max(year, latest_held or year) + calendar.every_years
                due_on = calendar.due_on(due_year)
                search = (
                    searches.last(plan, kind, family, [*own, *others], overdue, due_on) if overdue else ()
                )
                months = round(calendar.months, 1)
                yield ExpectedReport(
                    plan.id, plan.name, kind, year, months, latest_held, overdue, due_on, *search
                )


def _calendar(own: list[Publications], others: list[Publications], stated: Expected | None) -> Calendar:
    closes = next((one.closes for one in (*own, *others) if one.closes), _USUAL_CLOSE)
    held = frozenset(year for one in own for year in one.years)
    published = {year: day for one in reversed(own) for year, day in one.published.items()}
    months, every_years = (stated.months, stated.every_years) if stated else (None, None)
    return Calendar(
        closes,
        held,
        usual_months(closes, published) if months is None else months,
        usual_interval(held) if every_years is None else every_years,
    )


def _stated(session: Session, settings: CrawlSettings) -> dict[tuple[str, str], Expected]:
    stated: dict[tuple[str, str], Expected] = {}
    for expected in settings.expected:
        with suppress(InputError):  # as in crawl.sites, a plan's reports may yet bring it in
            stated[find_plan(session, expected.plan).id, expected.kind] = expected
    return stated
