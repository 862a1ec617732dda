"""`pensionpanel extract`: reads reports with no workspace."""

import json
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pensionpanel import options
from pensionpanel.console import complain, print_table, progress_bar, say

if TYPE_CHECKING:
    from extractors.advice import Advice
    from extractors.batch import Outcome
    from extractors.extraction import Extraction

app = typer.Typer()


@app.command()
def extract(
    paths: Annotated[list[Path], typer.Argument(help="PDFs, or folders of them.", readable=False)],
    as_json: Annotated[bool, typer.Option("--json", help="One JSON object a line, one line a file.")] = False,
    jobs: Annotated[int | None, typer.Option(min=1, help="Processes.", show_default="one a core")] = None,
    ocr: Annotated[bool, typer.Option(help="Read scanned pages by OCR.")] = True,
    answers: options.Answers = None,
) -> None:
    """Print the figures in some reports, each with its page. Uses no workspace and no outside data."""
    from actuarial.wording import spans
    from extractors.batch import Outcome, extract_many
    from extractors.pdf.options import ReadOptions
    from extractors.report_files import find_reports

    found = find_reports(paths)
    advice, failed = _advice(answers, found.reports) if answers else (None, False)
    outcomes = extract_many(found.reports, jobs=jobs, options=ReadOptions(ocr=ocr), advice=advice)
    faults = [Outcome(path, error=cause) for path, cause in found.faults]
    for outcome in chain(faults, _in_order(found.reports, outcomes)):
        if as_json:
            print(json.dumps(_as_json(outcome), default=str), flush=True)
        elif outcome.extraction:
            _print_for_people(outcome.path, outcome.extraction)
        if outcome.error:
            complain(f"{outcome.path}: {outcome.error}")
            failed = True
        elif outcome.extraction and (unread := outcome.extraction.unread_pages):
            say(f"{outcome.path}: these pages were not read: {spans(unread)}")
    raise typer.Exit(int(failed))


def _advice(path: Path, reports: list[Path]) -> tuple[Callable[[Path], "Advice"], bool]:
    """And whether any line of the file was malformed."""
    from extractors.advice import Advice
    from extractors.second_reader.answer_files import read_answer_file

    file = read_answer_file(path)
    for fault in file.faults:
        complain(f"{path}: {fault}")
    advice = {report: Advice(answers=file.about(report)) for report in reports}
    if reports and not any(one.answers for one in advice.values()):
        say(f"warning: {path} has no answer about these reports. It knows a report by its SHA-256.")
    return advice.__getitem__, bool(file.faults)


def _in_order(files: list[Path], outcomes: Iterator["Outcome"]) -> Iterator["Outcome"]:
    done: dict[Path, Outcome] = {}
    with progress_bar("Reading reports") as update:
        update(0, len(files))
        for file in files:
            while file not in done:
                outcome = next(outcomes)
                done[outcome.path] = outcome
                update(len(done), len(files))
            yield done[file]
    next(outcomes, None)  # lets the batch stop its workers


def _as_json(outcome: "Outcome") -> dict[str, Any]:
    from dataclasses import asdict

    result = asdict(outcome.extraction) if outcome.extraction else {"error": outcome.error}
    return {"file": str(outcome.path), **result}


def _print_for_people(path: Path, extraction: "Extraction") -> None:
    from actuarial.fields import display

    print(f"{path}: {extraction.kind.replace('_', ' ')}, {extraction.pages} pages")
    for plan in extraction.plans:
        rows = [
            (read.field, read.date, display(read.field, read.value), read.page, read.status, read.flags)
            for read in plan.facts
        ]
        for grid in plan.grids:
            members = f"{sum(cell.count for cell in grid.cells):,}"
            rows.append((f"{grid.kind} by age", grid.date, members, grid.page, grid.status, grid.flags))
        rows.sort(key=lambda row: row[1], reverse=True)
        print_table(
            ("field", "date", "value", "page", "status", "why flagged"),
            [(*map(str, row[:-1]), "\n".join(row[-1])) for row in rows],
            title=f"{plan.name} ({plan.state})" if plan.state else plan.name,
            right=("value", "page"),
        )
        for gap in plan.gaps:
            where = f"Likely pages: {', '.join(map(str, gap.pages))}." if gap.pages else "No page names it."
            print(f"  Not found: the {gap.need} ({gap.field}). {where}")
    if not any(plan.facts or plan.grids for plan in extraction.plans):
        print("  No pension figures were found.")
    for notice in extraction.notices:
        print(f"  Note: {notice}")
