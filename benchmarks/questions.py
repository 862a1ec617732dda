"""What review asks on a keyed corpus, and the rows that its answers give."""

import argparse
import shutil
import statistics
import tempfile
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from sqlmodel import Session, select

from actuarial.agreement import relative_gap
from actuarial.needs import NEEDED_FIELDS
from benchmarks.answer_key import Key, key_for, keyed_reports
from benchmarks.scripted_analyst import enter_whole_key, work_through
from db.precedence import places, plan_readings
from db.results import load_results
from db.tables.documents import Document
from db.tables.observations import Section
from db.tables.queue import QueueItem
from db.workspace import Workspace
from extractors.pdf import open_pdf
from flows.building import update_plans
from flows.job import Job
from flows.pipeline import run_stages
from flows.settings import Settings
from review.listing import FIRST_YEAR, Filters, list_items
from review.own_years import own_years
from review.progress import progress
from review.rows import RESULTS

_CLOSE = 0.01  # to the row that the whole key gives
_PAGES_SEEN = 3


class OwnRow(NamedTuple):
    report: str  # its hash
    plan_id: str
    year: int
    section_id: int


Results = dict[OwnRow, list[float] | None]  # None for a row that is not complete


def own_results(session: Session, settings: Settings) -> Results:
    """The row of each plan of each report, for the year that the report is about."""
    sections = places(session)
    update_plans(session, settings, {place.plan_id for place in sections})
    histories = {history.plan_id: history for history in load_results(session)}
    results: Results = {}
    for plan_id, readings in plan_readings(session):
        for year, reports in own_years([one for one in sections if one.plan_id == plan_id], readings).items():
            row = histories[plan_id].years.get(year) if plan_id in histories else None
            found = [float(row.values[name].value) for name in RESULTS if row and name in row.values]
            for report in reports if year >= FIRST_YEAR else ():
                results[OwnRow(report.place.sha256, plan_id, year, report.place.id)] = (
                    found if len(found) == len(RESULTS) else None
                )
    return results


def likely_pages(session: Session, workspace: Workspace, key: Key) -> Counter[str]:
    """For the latest keyed value of each needed figure. Its own place plays no part in the ranking."""
    latest = {(about.section_id, about.field): about for about in sorted(key) if key[about][0].page}
    by_section = defaultdict(list)
    for (section_id, field), about in latest.items():
        if field in NEEDED_FIELDS:
            by_section[section_id].append(about)
    tally: Counter[str] = Counter()
    for section_id, abouts in by_section.items():
        section = session.get_one(Section, section_id)
        with open_pdf(workspace.store.path(section.document)) as pdf:
            for about in abouts:
                first = (section.likely_pages or {}).get(about.field, [])[:_PAGES_SEEN]
                is_keyed = any(figure.page in first for figure in key[about])
                texts = (" ".join(pdf.text(page).lower().split()) for page in first)
                is_shown = is_keyed or any(
                    figure.printed.lower().strip("$ ") in text for text in texts for figure in key[about]
                )
                tally.update(figures=1, keyed=is_keyed, shown=is_shown)
    return tally


def _print_rows(stage: str, results: Results, truth: Results, reports: Mapping[str, str]) -> None:
    rows = {row: found for row, found in results.items() if row.report in reports}
    complete = {row: found for row, found in rows.items() if found}
    keyed = {section_id for *_, section_id in truth}
    gaps = {
        row: max(map(relative_gap, found, truth.get(row) or [0, 0]))
        for row, found in complete.items()
        if row.section_id in keyed
    }
    wrong = {row: gap for row, gap in gaps.items() if gap > _CLOSE}
    some = {row.report for row in complete}
    every = some - {row.report for row in rows if row not in complete}
    print(
        f"  {stage}: {len(complete)} of {len(rows)} own rows complete;"
        f" {len(gaps) - len(wrong)} right of the {len(gaps)} that are keyed;"
        f" {len(some)} reports have one, {len(every)} all theirs"
    )
    for row, gap in wrong.items():
        print(f"    {gap:.1%} off: {row.plan_id} {row.year}, {reports[row.report]}")


def _print_questions(stage: str, items: Sequence[QueueItem], reports: Collection[str]) -> None:
    counts = [sum(item.document == report for item in items) for report in reports] or [0]
    print(f"  {stage}: {sum(counts)}; a report, median {statistics.median(counts):g}, at most {max(counts)}")


def measure(session: Session, workspace: Workspace, settings: Settings, corpus: Path) -> None:
    key = key_for(session, corpus)
    pages = likely_pages(session, workspace, key)
    before, at_first = own_results(session, settings), progress(session, FIRST_YEAR)
    first = [QueueItem(**item.model_dump()) for item in list_items(session, Filters(priority="now"))]
    asked = work_through(session, key)
    after, at_last = own_results(session, settings), progress(session, FIRST_YEAR)
    enter_whole_key(session, key)
    keyed = {about.section_id for about in key}
    truth = {row: found for row, found in own_results(session, settings).items() if row.section_id in keyed}

    documents = session.exec(select(Document)).all()
    for title, kinds in (("Reports", {one.kind for one in documents}), ("Valuations", {"valuation"})):
        reports = {one.sha256: one.name for one in documents if one.kind in kinds}
        print(f"{title}: {len(reports)}")
        _print_questions("Questions for now at first", first, reports)
        _print_questions("Questions asked in all", [item for item, _ in asked], reports)
        for stage, results in (("No analyst", before), ("Answered", after), ("Whole key", truth)):
            _print_rows(stage, results, truth, reports)
    print(f"The key answered {sum(answered for _, answered in asked)} of the {len(asked)} questions.")
    print(f"Items for later: {at_first.later}")
    print(f"Complete rows of any year: {at_first.complete} of {at_first.rows}, then {at_last.complete}")
    awaited = {(item.plan_id, year) for item in first for year in (item.details or {}).get("completes", ())}
    lacking = [row for row in before if not before[row]]
    unfinished = {row.report for row in lacking} | (
        {one.sha256 for one in documents} - {row.report for row in before}
    )
    print(f"Incomplete reports with no question for now: {len(unfinished - {one.document for one in first})}")
    unasked = [f"{row.plan_id} {row.year}" for row in lacking if (row.plan_id, row.year) not in awaited]
    print(f"Incomplete own rows with no question for now: {len(unasked)}", *unasked, sep="\n  ")
    shown, cited = (pages[name] / max(pages["figures"], 1) for name in ("shown", "keyed"))
    print(f"Needed figures: {pages['figures']}. Among the first {_PAGES_SEEN} likely pages is")
    print(f"  one that prints it: {shown:.1%}\n  the page that the key cites: {cited:.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.questions", description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder with reports/, documents.csv and key.csv")
    parser.add_argument("--keep", type=Path, help="a folder for the workspace, to read the reports only once")
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        home, copy = arguments.keep or Path(scratch) / "read", Path(scratch) / "reviewed"
        settings = Settings(home=home, jobs=arguments.jobs)  # the defaults, whatever the user's are
        with Workspace(home) as workspace:
            run_stages(Job(workspace, settings, keyed_reports(arguments.corpus)))
        shutil.copytree(home, copy)
        with Workspace(copy) as workspace, workspace.database.write() as session:
            measure(session, workspace, settings, arguments.corpus)


if __name__ == "__main__":
    main()
