"""The names under which a report's plans are handed on."""

from collections.abc import Collection, Mapping
from datetime import date

from extractors.extraction import PlanFigures
from extractors.plans.owners import COMBINED
from extractors.plans.roster import MAIN, Mention, Roster
from extractors.survey.names import tokens
from extractors.vocabulary.contexts import is_group

Slots = Collection[tuple[str, date]]

_UNNAMED = "Unnamed plan"


def name_plans(roster: Roster, found: Mapping[str, Slots]) -> dict[str, PlanFigures]:
    """By key. A system's totals are left out unless they hold a schedule that its plans lack."""
    overview = roster.overview
    system = overview.name or None
    plans = {}
    for key, slots in found.items():
        if not slots:
            continue
        if key in roster.plans:
            plans[key] = PlanFigures(_full_name(roster.plans[key], roster), overview.state, system=system)
        elif key == MAIN:
            plans[key] = PlanFigures(_main_name(roster), overview.state)
        elif key == COMBINED and _adds_a_schedule(found):
            plans[key] = PlanFigures(
                f"{system or _UNNAMED} (all plans combined)", overview.state, system=system
            )
    return dict(sorted(plans.items(), key=lambda item: (item[0] != MAIN, item[0] == COMBINED)))


def _main_name(roster: Roster) -> str:
    name, other = roster.overview.name, roster.other_name
    if other and name and other.name.lower().startswith(name.lower()):
        return other.name
    return _UNNAMED if not name else f"{name} Pension Plan" if roster.overview.sponsor else name


def _full_name(plan: Mention, roster: Roster) -> str:
    """ "Police Pension Plan" means nothing outside its report, so it takes its sponsor's or system's name."""
    system = roster.overview.name
    if roster.overview.sponsor and system and not tokens(plan.name) & tokens(system):
        return f"{system}: {plan.name}"  # a statewide plan in a city's report is only the city's part of it
    is_placed = len(tokens(plan.name) - roster.telling(plan.name)) > 0 or not all(
        map(_is_members, plan.words)
    )
    return plan.name if (plan.is_proper and is_placed) or not system else f"{system}: {plan.name}"


def _adds_a_schedule(found: Mapping[str, Slots]) -> bool:
    def fields(slots: Slots) -> set[str]:
        return {field for field, _ in slots}

    of_plans = {field for key, slots in found.items() if key != COMBINED for field in fields(slots)}
    return bool(fields(found[COMBINED]) & {"solvency_retirees", "accrued_liability"} - of_plans)


def _is_members(word: str) -> bool:
    return is_group(f"general {word}")
