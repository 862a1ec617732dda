"""`queue`: the review queue without the web app, and its way out to a spreadsheet and back."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from actuarial.wording import counted
from pensionpanel.console import complain, print_table, say

if TYPE_CHECKING:
    from sqlmodel import Session

    from review.listing import Filters

app = typer.Typer()
queue = typer.Typer(
    help="List the questions for an analyst, or settle them in a spreadsheet.", no_args_is_help=True
)
app.add_typer(queue, name="queue")

Plan = Annotated[str | None, typer.Option(help="Only this plan: its id, name or alias.")]
Year = Annotated[int | None, typer.Option(min=1, max=9999, help="Only this fiscal year.")]
Field = Annotated[str | None, typer.Option(help="Only this field, such as accrued_liability.")]
Reason = Annotated[str | None, typer.Option(help="Only this reason, such as jump.")]
Priority = Annotated[
    Literal["now", "later"] | None,
    typer.Option(help="Only what completes or changes a standardized row (now), or only the rest (later)."),
]


@queue.command("list")
def list_queue(
    plan: Plan = None,
    year: Year = None,
    field: Field = None,
    reason: Reason = None,
    priority: Priority = None,
    limit: Annotated[
        int | None, typer.Option(min=1, help="Only the first so many.", show_default="all")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
) -> None:
    """List the open items, the most useful first."""
    from actuarial.fields import display
    from review.listing import list_items, report_names

    with _filtered(plan, year, field, reason, priority) as (session, filters):
        items = list_items(session, filters, limit=limit)
        names = report_names(session, items)
    if as_json:
        keys = {"key", "kind", "plan_id", "year", "field", "date", "value", "page", "flags", "effect"}
        for item in items:
            row = item.model_dump(mode="json", include=keys)
            row |= {
                "file": names[item.document],
                "sha256": item.document,
                "priority": filters.priority_of(item),
            }
            details = item.details or {}
            row |= {name: details.get(name, []) for name in ("completes", "changes")}
            if item.kind == "gap":
                row |= {name: details[name] for name in ("pages", "fields")}
            print(json.dumps(row, sort_keys=True))
    elif items:
        rows = (
            (
                filters.priority_of(item),
                item.plan_id or "",
                str(item.year or ""),
                item.field or "",
                display(item.field, item.value) if item.field and item.kind == "figure" else "",
                ", ".join(item.reasons.split()),
                names[item.document] + (f" page {item.page}" if item.page else ""),
            )
            for item in items
        )
        print_table(("When", "Plan", "Year", "Field", "Value", "Reason", "Source"), rows, right=("Value",))
    else:
        say("Nothing is waiting for review" + (" in that filter." if filters.given() else "."))


@queue.command("export")
def export_queue(
    out: Annotated[Path, typer.Option(help="An .xlsx or .csv file.")],
    plan: Plan = None,
    year: Year = None,
    field: Field = None,
    reason: Reason = None,
    priority: Priority = None,
    gaps: Annotated[bool, typer.Option("--gaps", help="Add the needed figures that were not found.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Write over the file if it is there.")] = False,
) -> None:
    """Write the open figures and grids to a spreadsheet with columns for your decisions."""
    from actuarial.errors import UsageError
    from review.listing import count_items
    from review.sheet_out import write_queue

    if out.exists() and not force:
        raise UsageError(
            f"{out} is already there, and may hold decisions. Name another file, or add --force."
        )
    with _filtered(plan, year, field, reason, priority) as (session, filters):
        rows = write_queue(session, out, filters, gaps=gaps)
        left = count_items(session, filters) - rows
    say(f"Wrote {out}: {counted(rows, 'item')}. `pensionpanel queue import` takes it back.")
    if left:
        about = "whole reports" if gaps else "whole reports, or figures that were not found (see --gaps)"
        say(f"Left out: {counted(left, 'item')} about {about}. `pensionpanel review` settles them.")


@queue.command("import")
def import_queue(
    file: Annotated[Path, typer.Argument(help="A file from `queue export`, filled in.", readable=False)],
    author: Annotated[
        str | None, typer.Option(help="Who decided.", show_default="your account's name")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Show how it is understood, and record nothing.")
    ] = False,
) -> None:
    """Record the decisions in a spreadsheet. Rows that cannot be recorded are named, and the rest are."""
    from flows.settings import load_settings
    from review.deciding import account_name
    from review.sheet_in import import_decisions

    with load_settings().open_workspace() as workspace:
        name = account_name() if author is None else author
        outcome = import_decisions(workspace.database, file, author=name, dry_run=dry_run)
    for line in outcome.recorded:
        print(line)
    for problem in outcome.problems:
        complain(problem)
    say(outcome.summary)
    if author is None and outcome.recorded:
        say(f"They carry the name of this account, {name}. --author gives another.")
    if outcome.problems:
        raise typer.Exit(1)


@contextmanager
def _filtered(
    plan: str | None,
    year: int | None,
    field: str | None,
    reason: str | None,
    priority: Literal["now", "later"] | None,
) -> Iterator[tuple["Session", "Filters"]]:
    from actuarial.fields import field_named
    from flows.settings import load_settings
    from identity import find_plan
    from review.listing import Filters
    from review.queue import queue_is_current, refresh_queue
    from review.subjects import GRIDS

    if field and field not in GRIDS:
        field_named(field)
    settings = load_settings()
    with settings.open_workspace() as workspace:
        with workspace.database.read() as session:
            plan_id = find_plan(session, plan).id if plan else None
            filters = Filters(plan_id, year, field, reason, priority, settings.review.first_year)
            current = queue_is_current(session)
        if not current:  # an import may have raised flags that the queue lacks
            with workspace.database.write(changes_inputs=False) as session:
                refresh_queue(session)
        with workspace.database.read() as session:
            yield session, filters
