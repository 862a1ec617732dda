"""`status`: what the workspace holds, and what needs attention."""

import json
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import Annotated, Any

import typer

from actuarial.wording import counted, spans
from pensionpanel.console import print_table

app = typer.Typer()


@app.command()
def status(
    plan: Annotated[
        str | None,
        typer.Argument(help="A plan's id, name or alias, to see it year by year.", show_default="all plans"),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show coverage by plan and year, open flags, failed documents, crawl problems and overdue reports."""
    from flows.settings import load_settings
    from pensionpanel.coverage import plan_status, workspace_status

    settings = load_settings()
    with settings.open_workspace() as workspace, workspace.database.read() as session:
        crawl = settings.crawl
        found = plan_status(session, plan, crawl) if plan else workspace_status(session, crawl)
    if as_json:
        print(json.dumps(found))
    elif plan:
        _show_plan(found)
        _show_list("Expected reports", (one["summary"] for one in found["expected"]))
    else:
        print(f"Workspace  {workspace.home}")
        _show_totals(found)
        _show_plans(found["plans"])
        _show_attention(found)


def _show_totals(found: dict[str, Any]) -> None:
    documents, panel = found["documents"], found["panel"]
    print(
        f"Documents  {counted(documents['read'], 'report')} read, {documents['pending']:,} waiting for `run`,"
        f" {documents['failed']:,} failed; {counted(documents['imported'], 'file')} imported"
    )
    if panel is None:
        print("Panel      none yet: `pensionpanel run PATH` reads the reports under PATH")
    else:
        print(
            f"Panel      {counted(panel['plans'], 'plan')}, {counted(panel['plan_years'], 'plan-year')},"
            f" {panel['standardized']:,} standardized by {panel['method']}"
            + ("" if panel["current"] else "; out of date: `pensionpanel run` builds it again")
        )
    reasons = ", ".join(f"{reason} {count:,}" for reason, count in found["flags_by_reason"].items())
    print(f"Flags      {found['open_flags']:,} open" + (f": {reasons}" if reasons else ""))


def _show_plans(plans: list[dict[str, Any]]) -> None:
    if plans:
        print_table(
            ("Plan", "Name", "Reports", "Years", "Standardized", "Flags"),
            (
                (
                    plan["plan_id"],
                    plan["plan"],
                    str(plan["reports"]),
                    spans(plan["years"]),
                    spans(plan["standardized_years"]),
                    str(plan["open_flags"] or ""),
                )
                for plan in plans
            ),
            right=("Reports", "Flags"),
        )


def _show_attention(found: dict[str, Any]) -> None:
    _show_list("Failed documents", (f"{one['file']}: {one['error']}" for one in found["failed"]))
    left_out = found["panel"]["failures"] if found["panel"] else {}
    _show_list("Failed plans", (f"{plan}: {cause}" for plan, cause in left_out.items()))
    _show_list(
        "Scanned pages not read (name the file again to `run`, with OCR on)",
        (f"{one['file']}: {spans(one['unread_pages'])}" for one in found["partly_read"]),
    )
    _show_list(
        "Left out until `pensionpanel review` settles their plan",
        (f"{one['file']}: '{one['plan']}'. {one['note']}" for one in found["doubtful_plans"]),
    )
    _show_list(
        "Read, but no pension figures found",
        (": ".join((one["file"], *one["notices"][:1])) for one in found["without_figures"]),
    )
    _show_list(
        "Crawl problems",
        (f"{one['address']}: {one['cause']}. {one['advice']}" for one in found["crawl_problems"]),
    )
    _show_list("Overdue reports", _overdue_lines(found["overdue"]))


def _overdue_lines(overdue: list[dict[str, Any]]) -> Iterator[str]:
    """A plan that was never searched has one reason for all its reports, so one line."""
    yield from (one["summary"] for one in overdue if one["page"])
    unsought = (one for one in overdue if not one["page"])
    for (plan_id, reason), reports in groupby(unsought, itemgetter("plan_id", "reason")):
        yield f"{plan_id}: {' and '.join(one['title'] for one in reports)}. {reason}"


def _show_list(heading: str, entries: Iterable[str]) -> None:
    if lines := [f"  {entry}" for entry in entries]:
        print(heading, *lines, "", sep="\n")


def _show_plan(found: dict[str, Any]) -> None:
    def result(year: dict[str, Any], name: str) -> str:
        lacks = year["missing_inputs"].get(name)
        return "yes" if name in year["results"] else f"lacks {lacks}" if lacks else "no"

    print_table(
        ("Year", "Figures", "Flags", "Standard liability", "Standard employer normal cost"),
        (
            (
                str(year["year"]),
                str(year["figures"]),
                str(year["open_flags"] or ""),
                result(year, "standard_liability"),
                result(year, "standard_employer_normal_cost"),
            )
            for year in found["years"]
        ),
        title=f"{found['plan']} ({found['plan_id']})",
        right=("Figures", "Flags"),
    )
