"""Which plan of the workspace each plan of an imported file is."""

from sqlmodel import Session

from actuarial.errors import InputError, UsageError
from actuarial.wording import counted
from db.tables.plans import Plan
from identity.lookup import find_plan
from identity.matching import Matcher
from identity.registry import all_plans, create_plan, successor, system_of_ppd_plan
from importers.home_pages import take_address
from importers.records import Imported, ImportedPlan
from review.plan_decisions import merge


def link_ppd(session: Session, imported: Imported) -> list[Plan]:
    """By the PPD's id; else by name, among plans that have no such id yet; else the plan is new."""
    known = all_plans(session)
    by_id = {plan.ppd_id: plan for plan in known if plan.ppd_id}
    matcher = Matcher(
        plan for plan in known if not (plan.ppd_id or plan.merged_into or plan.origin == "registry")
    )
    linked = []
    for entry in imported.plans:
        if system := session.get(Plan, system_of_ppd_plan(entry.ppd_id or 0) or ""):
            entry.state = entry.state or system.state
        plan = by_id.get(entry.ppd_id or 0) or _by_name(session, entry, matcher, imported.notes)
        plan = successor(session, plan)
        if entry.state and plan.state is None and plan.origin == "ppd":
            stateless, plan = plan, _by_name(session, entry, matcher, imported.notes)
            merge(session, stateless, plan, author="import", reason="The PPD now gives its state.")
        plan.ppd_id, plan.state = plan.ppd_id or entry.ppd_id, plan.state or entry.state
        plan.part_of = plan.part_of or (
            None if plan.origin == "registry" else system_of_ppd_plan(entry.ppd_id or 0)
        )
        take_address(plan, entry.website)
        # Only the short name: a full name is sometimes another plan's, or that of the whole system.
        plan.aliases = [name for name in dict.fromkeys([*plan.aliases, entry.names[-1]]) if name != plan.name]
        linked.append(plan)
    if unplaced := sum(plan.state is None for plan in linked):
        imported.warnings.append(
            f"No state is known for {counted(unplaced, 'plan')}, so estimates leave them out."
            " Import the Plan Basics table too, which gives it by ppd_id."
        )
    return linked


def _by_name(session: Session, entry: ImportedPlan, matcher: Matcher, notes: list[str]) -> Plan:
    matches = [matcher.match(name, entry.state) for name in entry.names]
    for match in matches:
        if match.plan_id and not (plan := session.get_one(Plan, match.plan_id)).ppd_id:
            return plan
    # The full name of a part of a system may be only the system's.
    is_part = system_of_ppd_plan(entry.ppd_id or 0)
    plan = create_plan(session, entry.names[-1 if is_part else 0], entry.state, "ppd")
    if (
        is_part
        and len(entry.names) > 1
        and not Matcher([session.get_one(Plan, is_part)]).match(entry.names[0], entry.state).plan_id
    ):
        plan.aliases = [entry.names[0]]
    if near := sorted({candidate for match in matches for candidate in match.candidates}):
        notes.append(
            f"{plan.id} may be {' or '.join(near)}. If so: pensionpanel plans merge {near[0]} {plan.id}"
        )
    return plan


def link_values(session: Session, imported: Imported) -> list[Plan]:
    matcher = Matcher(all_plans(session))
    linked = []
    for entry in imported.plans:
        try:
            linked.append(_named(session, entry, matcher, imported.notes))
        except UsageError as error:
            raise InputError(f"row {entry.row}: {error}") from None
    return linked


def _named(session: Session, entry: ImportedPlan, matcher: Matcher, notes: list[str]) -> Plan:
    """A plan that is not known is made only where the file gives its state, and nothing known is close."""
    if entry.state and not session.get(Plan, entry.names[-1].lower()):
        match = matcher.match(entry.names[0], entry.state)
        if match.doubt:
            raise UsageError(f"'{entry.names[0]}' may be a known plan. {match.doubt} Give the plan's id.")
        if match.plan_id:
            return session.get_one(Plan, match.plan_id)
        plan = create_plan(session, entry.names[0], entry.state, "values")
        matcher.add(plan)
        notes.append(f"Added the plan {plan.id}: {plan.name}.")
        return plan
    try:
        plan = find_plan(session, entry.names[-1])
    except UsageError as error:
        raise UsageError(f"{error} To add a plan, give its state in a column named state.") from None
    if entry.state not in (None, plan.state):
        raise UsageError(f"{plan.id} is a plan of {plan.state}, not of {entry.state}.")
    return plan
