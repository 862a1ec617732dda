"""`plans`: the registry of plans."""

import json
from typing import Annotated

import typer

from actuarial.errors import UsageError
from pensionpanel import options
from pensionpanel.console import print_table, say

app = typer.Typer()
plans = typer.Typer(help="List, add and merge plans.", no_args_is_help=True)
app.add_typer(plans, name="plans")


@plans.command("list")
def list_plans(
    search: Annotated[
        str, typer.Argument(help="Only plans with these words in their id, name or aliases.")
    ] = "",
    state: Annotated[str | None, typer.Option(help="Only this state.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")] = False,
) -> None:
    """List the plans that the workspace knows, with or without figures."""
    from identity.registry import living_plans
    from pensionpanel.sessions import reading

    code = state and _state(state)
    with reading() as session:
        found = [
            plan
            for plan in sorted(living_plans(session), key=lambda plan: plan.id)
            if code in (None, plan.state)
            and all(
                word in " ".join((plan.id, plan.name, *plan.aliases)).lower()
                for word in search.lower().split()
            )
        ]
    if as_json:
        for plan in found:
            print(json.dumps(plan.model_dump(exclude={"merged_into"}), sort_keys=True))
    else:
        rows = (
            (plan.id, plan.name, plan.origin, str(plan.ppd_id or ""), plan.part_of or "") for plan in found
        )
        print_table(("Plan", "Name", "From", "PPD id", "Part of"), rows)


@plans.command()
def add(
    name: Annotated[str, typer.Argument(help="As its reports print it.")],
    state: Annotated[str, typer.Option(help="Its postal code or name.")],
    website: Annotated[str | None, typer.Option(help="Where `crawl` starts.")] = None,
    alias: Annotated[list[str] | None, typer.Option(help="Another name that its reports use.")] = None,
) -> None:
    """Add a plan, or give a known plan a website or aliases. Prints the plan's id."""
    from pensionpanel.sessions import writing
    from review.plan_decisions import plan_named

    with writing() as session:
        plan = plan_named(session, name, _state(state))
        plan.website = website or plan.website
        plan.aliases = list(dict.fromkeys([*plan.aliases, *(alias or ())]))
    print(plan.id)


@plans.command()
def merge(
    plan: options.PlanArgument,
    into: Annotated[str, typer.Argument(help="The plan that stays.")],
    reason: options.Reason,
    author: options.Author = None,
) -> None:
    """Make two plans one. PLAN's figures go to INTO, and its id and names lead there."""
    from identity import find_plan
    from pensionpanel.sessions import writing
    from review import plan_decisions as deciding
    from review.deciding import account_name

    with writing() as session:
        absorbed, kept = find_plan(session, plan), find_plan(session, into)
        deciding.merge(session, absorbed, kept, author=author or account_name(), reason=reason)
    say(f"Merged {absorbed.id} into {kept.id}.")


def _state(text: str) -> str:
    from actuarial.states import state_code

    code = state_code(text)
    if code is None:
        raise UsageError(f"'{text}' is not a state. Give its postal code or its name.")
    return code
