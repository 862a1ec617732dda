"""The names under which a report's plans are handed on."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import count

from actuarial.states import STATES
from extractors.outline.drafts import Draft
from extractors.outline.plan_names import OWN, PlanNames, Words
from extractors.outline.roster import COMBINED, MAIN, Mention, Roster
from extractors.survey.names import names_in, tidy, tokens
from extractors.vocabulary.contexts import is_group

_KINDS_OF_GOVERNMENT = tokens(
    "consolidated unified metropolitan government state commonwealth county school district"
)
_KINDS_OF_PLAN = frozenset(("traditional", "combined", "supplemental", "directed", "cash", "balance"))
_LEAD = re.compile(r"^(?:\w[.)] |(?:City|County|Town|Village|State|District)['’]s )")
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
    is_of_members = all(
        word[0] == "#" or word in _KINDS_OF_PLAN or is_group(f"general {word}") for word in plan.words
    )
    is_placed = bool(tokens(plan.name) - roster.telling(plan.name)) or not is_of_members
    is_placed = is_placed and not plan.name.isupper()
    return plan.name if (plan.is_proper and is_placed) or not system else f"{system}: {plan.name}"


def sponsor_plan_name(
    draft: Draft, government: str, names: PlanNames, taken: Collection[str], *, is_outside: bool
) -> str:
    """A plan that the government merely takes part in keeps its own name; the rest take the government's."""
    name = _fullest(draft, names)
    if draft.system and not names.words(system := _fullest(draft.system, names)) <= names.words(name):
        name = f"{system}, {name}"
    place = tokens(government) - _KINDS_OF_GOVERNMENT
    is_statewide = any(state in name for state in STATES.values()) or not government.startswith(
        ("State", "Commonwealth")
    )
    is_placed = bool(tokens(name) & place) or (is_outside and bool(names_in(name)) and is_statewide)
    if not name.strip():
        name = f"{government} Pension Plan" if government else _UNNAMED
    elif government and not is_placed:
        name = f"{government}: {name}"
    numbered = (f"{name} ({number})" if number > 1 else name for number in count(1))
    return next(one for one in numbered if one not in taken)


def _fullest(draft: Draft, names: PlanNames) -> str:
    """A proper name before a heading or a short name; then the most telling, and the most printed."""

    def is_proper(name: str) -> bool:
        first, *rest = name.split(", ")
        return (first in names_in(first) or first in names.nicknames.values()) and all(
            map(names.name_in, rest)
        )

    printed = Counter(_spelled_out(name, names) for name in draft.names if names.words(name))
    return max(
        printed,
        key=lambda name: (
            is_proper(name),
            name not in names.nicknames,
            len(names.words(name)),
            printed[name],
            len(name),
        ),
        default="",
    )


def _spelled_out(name: str, names: PlanNames) -> str:
    """Stacked headings repeat one another, in full and by acronyms."""
    parts: dict[Words, str] = {}
    for part in _LEAD.sub("", name).split(", "):
        short = part.split()[0]
        is_short = short in names.acronyms and names.words(short) == names.words(part)
        parts.setdefault(names.words(part), tidy(names.acronyms[short] if is_short else part))
    return (
        ", ".join(part for words, part in parts.items() if words and (words != OWN or len(parts) == 1))
        or name
    )
