"""`facts`: what analysts know of a plan that its reports do not show."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from actuarial.wording import counted
from pensionpanel import options
from pensionpanel.console import print_table, say

app = typer.Typer()
facts = typer.Typer(help="Set the facts about a plan that drive its adjustments.", no_args_is_help=True)
app.add_typer(facts, name="facts")

Name = Annotated[str, typer.Argument(metavar="FACT", help="One of `pensionpanel facts types`.")]
Years = Annotated[str, typer.Option(help="Fiscal years: 2003-2010, 2003-, 2005 or all.")]


@facts.command()
def types() -> None:
    """List the facts that can be set."""
    from actuarial.plan_facts import FACT_TYPES

    print_table(
        ("Fact", "Takes", "Meaning"), ((one.name, one.accepts, one.meaning) for one in FACT_TYPES.values())
    )


@facts.command("set")
def set_one(
    plan: options.PlanArgument,
    name: Name,
    value: Annotated[str, typer.Argument(help="Such as yes, 1.5% or middle.")],
    reason: options.Reason,
    years: Years = "all",
    author: options.Author = None,
) -> None:
    """Set a fact for some years. It overrides what stood for those years."""
    from actuarial.plan_facts import make_fact, parse_years
    from db.plan_facts import set_fact
    from identity import find_plan
    from pensionpanel.sessions import writing
    from review.deciding import account_name

    fact = make_fact(name, value, reason, *parse_years(years), author or account_name())
    with writing() as session:
        found = find_plan(session, plan)
        is_new = set_fact(session, found.id, fact)
    say(f"{'Set' if is_new else 'Already set:'} {fact.name} for {found.id}.")


@facts.command()
def unset(
    plan: options.PlanArgument,
    name: Name,
    reason: options.Reason,
    years: Years = "all",
    author: options.Author = None,
) -> None:
    """Withdraw a fact for some years. The record of it is kept."""
    from actuarial.plan_facts import parse_years
    from db.plan_facts import unset_fact
    from identity import find_plan
    from pensionpanel.sessions import writing
    from review.deciding import account_name

    first, last = parse_years(years)
    with writing() as session:
        found = find_plan(session, plan)
        unset_fact(
            session,
            found.id,
            name,
            reason=reason,
            author=author or account_name(),
            first_year=first,
            last_year=last,
        )
    say(f"Withdrew {name} for {found.id}.")


@facts.command("import")
def import_file(
    file: Annotated[
        Path, typer.Argument(help="With the columns plan, fact, value, years and reason.", readable=False)
    ],
    author: options.Author = None,
) -> None:
    """Set the facts in a CSV or Excel file: all of them, or none if a row is wrong."""
    from importers.plan_facts import import_facts
    from pensionpanel.sessions import writing
    from review.deciding import account_name

    with writing() as session:
        rows, new = import_facts(session, file, author or account_name())
    print(f"{file}: {counted(rows, 'fact')}, {new} of them new.")


@facts.command("list")
def list_facts(
    plan: Annotated[str | None, typer.Argument(help="Only this plan.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """List the facts that stand."""
    from actuarial.plan_facts import display_value, display_years
    from db.plan_facts import facts_by_plan
    from identity import find_plan
    from pensionpanel.sessions import reading

    with reading() as session:
        only = find_plan(session, plan).id if plan else None
        standing = sorted(facts_by_plan(session).items())
    found = [(plan_id, fact) for plan_id, own in standing for fact in own if only in (None, plan_id)]
    if as_json:
        for plan_id, fact in found:
            print(json.dumps({"plan_id": plan_id, **asdict(fact)}))
    else:
        rows = (
            (plan_id, f.name, display_value(f), display_years(f.first_year, f.last_year), f.reason, f.author)
            for plan_id, f in found
        )
        print_table(("Plan", "Fact", "Value", "Years", "Reason", "By"), rows)
