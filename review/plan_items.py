"""The queue's items about a few plans, and the state of their rows."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from sqlmodel import Session, col, select

from actuarial.methods import DEFAULT_METHOD
from actuarial.methods.standard import Standard
from actuarial.records import PlanFact
from db.plan_facts import facts_by_plan
from db.precedence import Place, Readings, plan_readings
from db.results import latest_build
from db.standing import Subject, standing_decisions, subject
from db.tables.decisions import Decision
from db.tables.documents import Document
from db.tables.observations import Observation, Section
from review.conflicts import Origin, conflicts
from review.doubts import UNEXPLAINED, plan_size
from review.figure_items import failed_checks, figure_items, readers_doubts
from review.gap_items import OwnRow
from review.grid_items import grid_items
from review.items import Row
from review.jumps import jumps
from review.own_years import OwnYear, own_years, wants
from review.rereading import reread_flag
from review.rows import Outlook, Rows
from review.subjects import GRIDS, subject_for, value_of


class PlanItems:
    """`sections` are all the sections of a few plans."""

    def __init__(self, session: Session, sections: Sequence[Place]) -> None:
        self.items: list[Row] = []
        self.row_states: list[Row] = []
        self._places = {place.id: place for place in sections}
        self._decided = standing_decisions(session, self._places)
        self._decided_at = {decision.id: decision.made_at for decision in self._decided.values()}
        self._not_printed = {about for about, decision in self._decided.items() if decision.is_not_printed}
        self._flags = _reader_flags(session, self._places)
        # Accepting what the reader had accepted answers a doubt about its row; accepting a flag does not.
        self._vouched_for = {
            about
            for about, made in self._decided.items()
            if made.action == "accept" and about not in self._flags
        }
        self._apply_decisions(session)
        self._outdated = {made.id for about, made in self._decided.items() if about in self._flags}
        self._origins = _origins(session, {place.sha256 for place in sections})
        query = select(Section.id, Section.likely_pages).where(col(Section.id).in_(self._places))
        self._likely_pages = {id_ or 0: pages for id_, pages in session.exec(query)}
        build, facts = latest_build(session), facts_by_plan(session)
        self._conventions = Standard(
            (build.settings if build else {}).get("method", DEFAULT_METHOD)
        ).conventions
        self._flagged_cells: dict[str, set[tuple[int, str]]] = defaultdict(set)
        for about in self._flags:
            self._flagged_cells[self._places[about.section_id].plan_id].add((about.closing.year, about.field))
        sizes = {}
        for plan_id, readings in plan_readings(session, {place.plan_id for place in sections}):
            sizes[plan_id] = plan_size(readings)
            self._add_plan(plan_id, readings, facts.get(plan_id, ()), sizes[plan_id])
        self.items += grid_items(session, self._places, self._decided, sizes)

    def _apply_decisions(self, session: Session) -> None:
        """A decision answers the reader's flags. A reading that has changed since is flagged anew."""
        decided = self._decided
        read = select(Observation).where(
            col(Observation.section_id).in_({about.section_id for about in decided}),
            select(Decision.id)
            .where(Decision.section_id == Observation.section_id, Decision.field == Observation.field)
            .exists(),
        )
        read_now = {subject_for(row): value_of(row) for row in session.exec(read)} if decided else {}
        for about, decision in decided.items():
            self._flags.pop(about, None)
            if about.field not in GRIDS and (flag := reread_flag(session, decision, read_now.get(about))):
                self._flags[about] = [flag]

    def _add_plan(self, plan_id: str, readings: Readings, facts: tuple[PlanFact, ...], size: float) -> None:
        outlook = Outlook(plan_id, readings, facts, self._conventions)
        reports = [place for place in self._places.values() if place.plan_id == plan_id]
        own = own_years(reports, readings, self._outdated)
        rows = [OwnRow(year, reports, readings, outlook, self._not_printed) for year, reports in own.items()]
        doubts = (
            *readers_doubts(readings, self._flags, sorted(self._flagged_cells[plan_id])),
            *conflicts(readings, self._origins, self._decided_at),
            *jumps(readings),
            *failed_checks(outlook.now, readings, self._vouched_for),
        )
        awaited = {ref for row in rows for ref in row.waits_on()}
        figures = figure_items(doubts, self._places, readings, outlook, size=size, awaited=awaited)
        items = {item["key"]: item for item in figures}
        for gap in (gap for row in rows for gap in row.gap_items(self._likely_pages, size)):
            # A doubted figure that the rules cannot use is one question, with the urgency of the gap.
            items[gap["key"]] = gap | items.get(gap["key"], {}) | {n: gap[n] for n in ("priority", "details")}
        self.items += items.values()
        self.row_states += _row_states(plan_id, outlook.now, own, readings)


def _row_states(
    plan_id: str, rows: Rows, own: Mapping[int, list[OwnYear]], readings: Readings
) -> Iterator[Row]:
    for year in rows.years.keys() | own.keys():
        empty = rows.empty_results(year)
        lacking = wants(rows, year, own.get(year, ()), readings) if empty else []
        lacks = [
            (want.fields or want.facts)[0] for want in lacking if want.results and (want.fields or want.facts)
        ]
        yield {"plan_id": plan_id, "year": year, "own": year in own, "complete": not empty, "lacks": lacks}


def _origins(session: Session, documents: Collection[str]) -> dict[str, Origin]:
    query = select(Document.sha256, Document.name, Document.kind, Document.added_at)
    rows = session.connection().execute(
        query.add_columns(col(Document.media)).where(col(Document.sha256).in_(documents))
    )
    return {
        sha256: Origin(name, None if media == "pdf" else kind, added_at)
        for sha256, name, kind, added_at, media in rows
    }


def _reader_flags(session: Session, sections: Collection[int]) -> dict[Subject, list[str]]:
    query = select(
        col(Observation.section_id), col(Observation.field), col(Observation.date), col(Observation.flags)
    ).where(col(Observation.section_id).in_(sections), Observation.status != "accepted")
    return {subject(*row[:3]): row[3] or UNEXPLAINED for row in session.exec(query)}
