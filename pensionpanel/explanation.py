"""A value's trail as text: each rule's before and after, down to the printed figures."""

from collections.abc import Iterator

from sqlmodel import Session

from actuarial.errors import UsageError
from actuarial.fields import FIELDS, display, field_named
from actuarial.records import PlanHistory, Ref, Source, Value
from actuarial.trail import Trail, trail
from actuarial.wording import spans
from db.citations import Citations
from db.precedence import Readings, plan_readings
from db.results import load_results
from db.tables.observations import Section
from exporters.panel import PANEL_FIELDS
from identity import find_plan
from review.lessons import name_taught_by
from review.queue import open_flags

_RESULTS = ("standard_liability", "standard_employer_normal_cost", "adjusted_employer_normal_cost")
_ADMIN = {"included": "includes administrative expense", "excluded": "excludes administrative expense"}


def explanation(session: Session, plan_text: str, year: int, field: str | None = None) -> str:
    """One field's trail; or, with no field, the trails of the results and then the year's other figures."""
    if field:
        field_named(field)
    plan = find_plan(session, plan_text)
    history = next(load_results(session, [plan.id]), PlanHistory(plan.id, plan.name, plan.state))
    readings = dict(plan_readings(session, [plan.id])).get(plan.id, {})
    if year not in history.years and not any(read_year == year for read_year, _ in readings):
        held = f"It has {spans(history.years)}." if history.years else "No report of it has been read."
        raise UsageError(f"The panel has no {year} for {plan.name} ({plan.id}). {held}")
    writer = _Writer(session, history, readings, year)
    lines = [f"{plan.name} ({plan.id}), fiscal year {year}"]
    for name in (field,) if field else _RESULTS:
        if field or Ref(year, name) not in writer.seen:
            lines += ["", *writer.tree(name)]
    if field:
        lines += writer.rivals(field)
    else:
        lines += writer.rest()
    return "\n".join(lines)


class _Writer:
    def __init__(self, session: Session, history: PlanHistory, readings: Readings, year: int) -> None:
        self.session, self.history, self.readings, self.year = session, history, readings, year
        self.citations = Citations(session)
        self.flags = open_flags(session, [history.plan_id])
        self.seen: set[Ref] = set()

    def tree(self, name: str) -> Iterator[str]:
        root = trail(self.history, Ref(self.year, name), self.seen)
        yield from self._node(root, "", "")

    def rivals(self, name: str) -> list[str]:
        """Readings of the same figure that the panel does not use."""
        year = self.history.years.get(self.year)
        used = year.values.get(name) if year else None
        lines = [
            f"{self._brief(name, reading.value, reading.value.source)} ({reading.state})"
            for reading in self.readings.get((self.year, name), ())
            if reading.value.source and reading.value != used
        ]
        return ["", "Other readings", *lines] if lines else []

    def rest(self) -> list[str]:
        printed, held_back = [], []
        year = self.history.years.get(self.year)
        for name in PANEL_FIELDS:
            value = year.values.get(name) if year else None
            if value and value.source and Ref(self.year, name) not in self.seen:
                printed.append(self._brief(name, value, value.source))
            elif not value:
                flagged = (r.value for r in self.readings.get((self.year, name), ()) if r.state == "flagged")
                held_back += [self._brief(name, other, other.source) for other in flagged if other.source]
        return [
            *(["", "Other figures of the year", *printed] if printed else []),
            *(["", "Flagged, and out of the panel until reviewed", *held_back] if held_back else []),
        ]

    def _brief(self, name: str, value: Value, source: Source) -> str:
        return f"  {name:<36}{display(name, value.value):>18}  {self.citations.place(source)}"

    def _node(self, node: Trail, first: str, rest: str) -> Iterator[str]:
        name, value = node.ref.field, node.value
        title = name if node.ref.year == self.year else f"{name} of {node.ref.year}"
        if value is None:
            yield f"{first}{title} is missing: {self._why_missing(node.ref)}"
            return
        note = "see above" if node.repeated else value.origin
        yield f"{first}{title} = {display(name, value.value)}  ({note})"
        if node.repeated:
            return
        for detail in self._details(node.ref, value):
            yield f"{rest}{'|' if node.inputs else ' '}   {detail}"
        for branch in node.inputs:
            last = branch is node.inputs[-1]
            yield from self._node(
                branch, f"{rest}{'`' if last else '|'}-- ", f"{rest}{' ' if last else '|'}   "
            )

    def _why_missing(self, ref: Ref) -> str:
        year = self.history.years.get(ref.year)
        if year and ref.field in year.missing:
            return f"it lacks {year.missing[ref.field]}"
        if rivals := self.readings.get(ref):
            return "it waits for review" if rivals[0].state == "flagged" else "an analyst rejected it"
        derived = FIELDS[ref.field].source == "derived"
        return "the year has too few figures to work it out" if derived else "no report or import gave it"

    def _details(self, ref: Ref, value: Value) -> Iterator[str]:
        for step in value.steps:
            after = display(ref.field, step.after)
            if step.before == step.after:
                yield f"rule {step.rule}: {after}, unchanged"
            else:
                before = "" if step.before is None else f"{display(ref.field, step.before)} "
                yield f"rule {step.rule}: {before}-> {after}"
            yield f"    {step.evidence}"
        if value.source:
            yield from self._printed(value, value.source)
        for flag in self.flags.get((self.history.plan_id, ref.year, ref.field), ()):
            yield f"open flag: {flag}"

    def _printed(self, value: Value, source: Source) -> Iterator[str]:
        column = f", column {source.column}" if source.column else ""
        text = f': "{source.text}"' if source.text else ""
        scale = f" x {source.scale:,.0f}" if source.scale > 1 else ""
        label = f" at '{source.label}'" if source.label else ""
        yield f"{self.citations.place(source)}{column}{text}{scale}{label}, dated {value.date}"
        qualifiers = [
            _ADMIN.get(value.admin or ""),
            value.timing and f"valued at the {value.timing} of the year",
        ]
        if any(qualifiers):
            yield "; ".join(filter(None, qualifiers))
        if source.evidence:
            yield source.evidence
        section = self.session.get(Section, source.section)
        if section and (naming := name_taught_by(self.session, section)):
            yield f"'{section.name}' was given to this plan by {naming.author} on {naming.made_at:%Y-%m-%d}"
        for address in self.citations.document(source).addresses:
            if "://" in address:
                yield f"from {address}"
        if decision := self.citations.decision(source):
            reason = f": {decision.reason}" if decision.reason else ""
            yield f"decision '{decision.action}' by {decision.author} on {decision.made_at:%Y-%m-%d}{reason}"
