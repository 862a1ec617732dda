"""`pensionpanel crawl`."""

from typing import TYPE_CHECKING, Annotated

import typer

from actuarial.errors import UsageError
from actuarial.wording import counted
from pensionpanel.console import complain, progress_bar, say

if TYPE_CHECKING:
    from crawlers.messages import Step
    from db.workspace import Workspace
    from flows.crawl_record import CrawlReport

app = typer.Typer()


@app.command()
def crawl(
    plan: Annotated[
        str | None, typer.Option("--plan", metavar="PLAN", help="Only this plan: its id, name or alias.")
    ] = None,
    url: Annotated[
        str | None,
        typer.Option(
            "--url", metavar="URL", help="Only this start page: a home page, a list of reports or a PDF."
        ),
    ] = None,
    page_budget: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="The most pages to read from each start page.")
    ] = None,
    list_only: Annotated[
        bool, typer.Option("--list", help="Print the start pages and fetch nothing.")
    ] = False,
    dismiss: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ADDRESS", help="Stop reporting the problem at this address, and fetch nothing."
        ),
    ] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Show each address as it is fetched.")
    ] = False,
) -> None:
    """Find and store reports: for every plan, one plan, or from one start page.

    Unchanged reports are not downloaded again, and a crawl that was stopped goes on where it was.
    Then `pensionpanel run` reads what is new.
    """
    from flows.crawl import crawl_from, starts_for
    from flows.job import Job
    from flows.settings import load_settings

    settings = load_settings(crawl={"page_budget": page_budget})
    with settings.open_workspace() as workspace:
        if dismiss:
            _dismiss(workspace, dismiss)
            return
        job = Job(workspace, settings, progress=progress_bar)
        starts = starts_for(job, plan, url)
        if list_only:
            for start in starts:
                for plan_id in start.plan_ids or [start.site.plan or "-"]:
                    print(f"{plan_id}\t{start.site.url}")
            return
        if not settings.crawl.contact:
            say("Sites like to know who is crawling: set crawl.contact to your email address.")
        say(f"Crawling from {counted(len(starts), 'start page')}.")
        report = crawl_from(job, starts, _show_step if verbose else lambda step: None)
    _show(report)
    if any(problem.is_failure for problem in report.problems):
        raise typer.Exit(1)


def _dismiss(workspace: "Workspace", addresses: list[str]) -> None:
    from db.crawls import dismiss_problem

    with workspace.database.write(changes_inputs=False) as session:
        for address in addresses:
            if not dismiss_problem(session, address):
                raise UsageError(
                    f"{address}: no problem is recorded there. `pensionpanel status` lists them."
                )
    say(f"Dismissed {counted(len(addresses), 'problem')}.")


def _show_step(step: "Step") -> None:
    say(f"{step.outcome:>10}  {step.link.url}")


def _show(report: "CrawlReport") -> None:
    for download in report.downloaded:
        print(f"{'replaced' if download.replaces else 'new'}\t{download.name}\t{download.address}")
    for problem in report.problems:
        message = f"{problem.address}: {problem.cause}. {problem.advice}"
        if problem.is_failure:
            complain(message)
        else:
            say(f"note: {message}")
    say(
        f"Read {counted(report.pages, 'page')}. Stored {counted(len(report.downloaded), 'new file')};"
        f" {report.unchanged:,} unchanged."
    )
    if report.downloaded:
        say("Next: `pensionpanel run` reads them.")
