"""The names under which a report's plans are handed on."""

from collections import Counter
from collections.abc import Collection
from itertools import count

from extractors.outline.plan_names import PlanNames
from extractors.outline.sponsor_plans import Draft
from extractors.outline.system_plans import COMBINED, MAIN, Mention, Roster
from extractors.survey.names import names_in, tidy, tokens
from extractors.vocabulary.contexts import is_group

_UNNAMED = "Unnamed plan"


def system_plan_name(key: str, roster: Roster) -> str:
    """For a plan in its own report, or in its system's."""
    name, other = roster.overview.name, roster.other_name
    if key == COMBINED:
        return f"{name or _UNNAMED} (all plans combined)"
    if key != MAIN:
        return _with_system(roster.plans[key], roster)
    if other and name and other.name.lower().startswith(name.lower()):
        return other.name
    return name or _UNNAMED


def _with_system(plan: Mention, roster: Roster) -> str:
    """ "Police Pension Plan" means nothing outside its report, so it takes its system's name."""
    system = roster.overview.name
    is_of_members = all(word[0] == "#" or is_group(f"general {word}") for word in plan.words)
    is_placed = bool(tokens(plan.name) - roster.telling(plan.name)) or not is_of_members
    return plan.name if (plan.is_proper and is_placed) or not system else f"{system}: {plan.name}"


def sponsor_plan_name(
    draft: Draft, government: str, names: PlanNames, taken: Collection[str], *, is_outside: bool
) -> str:
    """A plan that the government merely takes part in keeps its own name; the rest take the government's."""
    name = _fullest(draft, names)
    if draft.system and not names.words(system := _fullest(draft.system, names)) <= names.words(name):
        name = f"{system}, {name}"
    is_placed = bool(tokens(name) & tokens(government)) or (is_outside and bool(names_in(name)))
    if not name:
        name = f"{government} Pension Plan" if government else _UNNAMED
    elif government and not is_placed:
        name = f"{government}: {name}"
    numbered = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(one for one in numbered if one not in taken)


def _fullest(draft: Draft, names: PlanNames) -> str:
    """A proper name before a heading or an acronym, and then the one that is printed most."""
    printed = Counter(tidy(names.acronyms.get(name, name)) for name in draft.names if names.words(name))
    return max(
        printed,
        key=lambda name: (
            name in names_in(name) or name in names.nicknames.values(),
            name not in names.nicknames,
            len(names.words(name)),
            printed[name],
            len(name),
        ),
        default="",
    )
