"""The queue's items about figures that a report's own year needs, and that were not found."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from actuarial.needs import LIABILITIES, NEEDS, need_of, unmet_needs
from actuarial.records import Ref
from db.precedence import Readings
from db.standing import Subject
from review.doubts import at_stake
from review.items import Details, Row, effect_columns, flag_columns, item_about
from review.own_years import OwnYear, Want, is_flagged, is_usable, wants
from review.rows import RESULTS, Outlook
from review.subjects import label_of

LikelyPages = Mapping[int, Mapping[str, list[int]] | None]  # by section and field

_MOST_PAGES = 5
_UNNEEDED_SHARE = 0.1
# The adjusted value that is marked as filled where a stand-in serves for a need.
_STAND_INS = {
    "liability": "adjusted_liability",
    "discount rate": "adjusted_discount_rate",
    "cost method": "adjusted_cost_method",
    "normal cost": "adjusted_total_normal_cost",
    "members' share": "adjusted_member_contributions",
    "liability's split": "adjusted_retired_liability",
}


@dataclass(frozen=True, slots=True)
class OwnRow:
    """A plan-year that reports are about. Each thing that it lacks is asked for once, of one of them."""

    year: int
    reports: Sequence[OwnYear]
    readings: Readings
    outlook: Outlook
    not_printed: Collection[Subject]

    def waits_on(self) -> set[Ref]:
        """The flagged figures that would give the row what it lacks."""
        hopeless = self._hopeless()
        flagged = (
            next((field for field in want.fields if is_flagged(self.readings, self.year, field)), None)
            for want in wants(self.outlook.now, self.year, self.reports, self.readings)
            if want.results - hopeless
        )
        return {Ref(self.year, field) for field in flagged if field}

    def gap_items(self, likely: LikelyPages, size: float) -> Iterator[Row]:
        hopeless = self._hopeless()
        for want in self._gaps():
            if report := self._to_ask(want):
                yield self._item(want, report, likely.get(report.place.id) or {}, size, hopeless)

    def _gaps(self) -> list[Want]:
        """What no flagged figure could supply: first what the rules lack, then what they can do without."""
        gaps = [want for want in self._lacking() if not self._has_flagged(want)]
        asked = {need_of(want.fields[0]) for want in gaps if want.fields}
        held = {
            field
            for need in NEEDS
            for field in (*need.funding, *need.gasb)
            if is_usable(self.readings, self.year, field) or is_flagged(self.readings, self.year, field)
        }
        for report in self.reports:
            for need in unmet_needs(held, gasb=report.gasb):
                if need not in asked:
                    asked.add(need)
                    gaps.append(Want(need.fields(gasb=report.gasb), frozenset()))
        return gaps

    def _lacking(self) -> list[Want]:
        """A flagged figure may be of no use, so what the row lacks now counts unless one would supply it."""
        now, hoped = (
            wants(rows, self.year, self.reports, self.readings)
            for rows in (self.outlook.now, self.outlook.hoped)
        )
        empty = self.outlook.now.empty_results(self.year)
        found = [want._replace(results=want.results & empty) for want in hoped]
        hopes = self.outlook.completes.values()
        if (
            empty
            and not any(want.results for want in found)
            and not any(self.year in years for years in hopes)
        ):
            return now
        return found

    def _has_flagged(self, want: Want) -> bool:
        return any(is_flagged(self.readings, self.year, field) for field in want.fields)

    def _to_ask(self, want: Want) -> OwnYear | None:
        """The report likeliest to print it, of those that no analyst has searched in vain."""
        fields = _fields(want)
        need = need_of(fields[0])
        able = [report for report in self.reports if not need or fields[0] in need.fields(gasb=report.gasb)]
        for report in able or self.reports:
            if all(Subject(report.place.id, field, report.day) not in self.not_printed for field in fields):
                return report
        return None

    def _hopeless(self) -> set[str]:
        """Results that lack a figure which none of the year's reports prints."""
        if not self.not_printed:
            return set()
        unanswered = (
            want for want in self._lacking() if not self._has_flagged(want) and not self._to_ask(want)
        )
        return {
            result
            for want in unanswered
            for result in (RESULTS if want.results and _fields(want)[0] in LIABILITIES else want.results)
        }

    def _item(
        self, want: Want, report: OwnYear, likely: Mapping[str, list[int]], size: float, hopeless: set[str]
    ) -> Row:
        fields = _fields(want)
        ranked = [*(page for field in fields for page in likely.get(field, ())), *report.pages]
        pages = list(dict.fromkeys(ranked))[:_MOST_PAGES] or [1]
        blocks, stands_in = bool(want.results - hopeless), self._has_stand_in(fields[0])
        details = Details(pages=pages, fields=list(fields))
        if blocks and fields[0] in LIABILITIES and report.place.kind != "valuation":
            details["leads"] = True  # often the report has only an employer's share of the plan
        effect = effect_columns(
            at_stake(size, fields[0], "missing", 1 if blocks or stands_in else _UNNEEDED_SHARE),
            [self.year] if blocks else [],
            [self.year] if stands_in else [],
            own_size=size if blocks else None,
            details=details,
        )
        about = Subject(report.place.id, fields[0], report.day)
        item = item_about("gap", report.place, about, None, pages[0])
        return item | effect | flag_columns([self._flag(want, stands_in)]) | {"effect": "missing"}

    def _has_stand_in(self, field: str) -> bool:
        need, rows = need_of(field), self.outlook.hoped
        name = _STAND_INS.get(need.name) if need else None
        return any(
            ref.field == name and rows.years[self.year].values[name].origin == "filled"
            for _, ref in rows.inputs(self.year)
        )

    def _flag(self, want: Want, stands_in: bool) -> str:
        if not want.fields:
            return f"fact_needed: An adjustment needs an amount. Set the fact {' or '.join(want.facts)}."
        if unfit := [field for field in want.fields if is_usable(self.readings, self.year, field)]:
            return f"not_usable: The rules cannot use what was read as “{label_of(unfit[0])}”."
        meanwhile = " The row uses an estimate in its place." if stands_in else ""
        return f"not_found: The reader did not find this figure for {self.year}.{meanwhile}"


def _fields(want: Want) -> tuple[str, ...]:
    """An amount that only a fact can give is asked for beside the normal cost that it adjusts."""
    return want.fields or ("total_normal_cost",)
