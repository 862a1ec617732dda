"""Outlines a report: a government's by its notes and schedules, a plan's own by its tables' headings."""

from collections.abc import Sequence

from extractors.outline.descriptions import headed_plans
from extractors.outline.drafts import Draft, tied_drafts
from extractors.outline.model import Outline, Plan
from extractors.outline.naming import sponsor_plan_name, system_plan_name
from extractors.outline.other_plans import find_other_plans, rule_out_other_plans
from extractors.outline.passages import read_passages
from extractors.outline.plan_names import NOT_PENSIONS, WEAK, PlanNames
from extractors.outline.plan_traits import read_traits
from extractors.outline.roster import COMBINED, MAIN, Roster
from extractors.outline.schedules import are_by_employer, find_schedules
from extractors.outline.side_by_side import learn_from_columns
from extractors.outline.sponsor_plans import named_plans
from extractors.outline.sponsor_systems import without_systems
from extractors.outline.stretches import walk
from extractors.outline.system_plans import find_plans
from extractors.outline.ties import find_ties
from extractors.outline.unnamed_plans import join_to_descriptions, only_in_statements, place_unnamed
from extractors.propose.candidate import Candidate
from extractors.survey.overview import Overview
from extractors.tables.layout import Layout


def outline_report(overview: Overview, layouts: Sequence[Layout], cells: Sequence[Candidate]) -> Outline:
    """`cells` are the labelled figures of its tables, as yet nobody's. They tell plans apart."""
    passages = read_passages(layouts)
    issuer = overview.name if overview.sponsor else ""
    names = PlanNames(issuer, overview.state, [passage.text for passage in passages])
    outline = Outline(overview, names, Roster(overview), passages)
    if overview.sponsor:
        _add_sponsors_plans(outline, cells)
    else:
        _add_own_plans(outline, cells)
    if overview.calendar and overview.sponsor:
        read_traits(outline, passages, overview.calendar.year_end)
    return outline


def _add_own_plans(outline: Outline, cells: Sequence[Candidate]) -> None:
    overview = outline.overview
    roster = outline.roster = find_plans(overview, cells)
    calendar = overview.calendar
    measured, valued = (calendar.year_end, calendar.valuation) if calendar else (None, None)
    for key in (MAIN, *roster.plans, *[COMBINED] * bool(roster.plans)):
        system = None if key == MAIN else overview.name or None
        outline.plans[key] = Plan(system_plan_name(key, roster), system, measured=measured, valued=valued)
    for key, mention in roster.plans.items():
        is_telling = not (mention.is_proper or mention.words <= roster.telling(overview.name))
        in_full = [f"{overview.name} {mention.name}"] if is_telling else []
        outline.names.add(key, [mention.name, *in_full])
    outline.stretches = walk(outline.passages, outline.names, "pension", overview.scale)
    for key, plan in outline.plans.items():
        plan.short_names = outline.names.short_names(key) if key else _own_acronyms(outline)


def _own_acronyms(outline: Outline) -> list[str]:
    roster = outline.roster
    return [
        short for short, name in outline.overview.acronyms.items() if roster.is_main(roster.telling(name))
    ]


def _add_sponsors_plans(outline: Outline, cells: Sequence[Candidate]) -> None:
    names, passages, overview = outline.names, outline.passages, outline.overview
    names.by_employer = are_by_employer(cells)
    learn_from_columns(cells, names)
    names.others = find_other_plans(passages, names)
    names.headed = headed_plans(passages, names)
    outline.schedules = find_schedules(cells, passages, names)
    outline.stretches = walk(passages, names, "other", overview.scale)
    outline.ties = find_ties(outline.schedules)
    rule_out_other_plans(outline)
    tied = tied_drafts(outline.schedules, outline.ties)
    drafts = named_plans(tied, passages, names)
    _walk_with(drafts, outline)
    if join_to_descriptions(drafts, outline.stretch_of, names):
        _walk_with(drafts, outline)
    place_unnamed(tied, drafts, outline.stretch_of, names)
    plans = without_systems(drafts, outline)
    plans += list(only_in_statements(outline.schedules, names))
    _walk_with(plans, outline)
    for draft in plans or [Draft("only")]:
        outline.plans[draft.key] = _plan_of(draft, outline)
        for schedule in draft.schedules:
            schedule.plan = draft.key


def _walk_with(drafts: Sequence[Draft], outline: Outline) -> None:
    for draft in drafts:
        outline.names.add(draft.key, draft.names)
    outline.stretches = walk(outline.passages, outline.names, "other", outline.overview.scale)


def _plan_of(draft: Draft, outline: Outline) -> Plan:
    names = outline.names
    is_shared = draft.is_cost_sharing or bool(draft.system and draft.system.is_cost_sharing)
    is_outside = is_shared and not any(one.kind == "statement" or one.has_changes for one in draft.schedules)
    taken = [plan.name for plan in outline.plans.values()]
    name = sponsor_plan_name(draft, outline.overview.name, names, taken, is_outside=is_outside)
    said = [words for one in draft.names if (words := names.words(one) - WEAK)]
    return Plan(
        name,
        None if is_outside else outline.overview.name or None,
        names.short_names(draft.key),
        "cost_sharing" if is_shared else None,
        pays_pensions=not any(words <= NOT_PENSIONS and words != {"supplemental"} for words in said),
    )
