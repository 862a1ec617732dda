"""Whether a report is a government's own, and which government's."""

import re

from actuarial.states import STATES
from extractors.survey.names import names_in, tidy, tokens
from extractors.vocabulary.loading import read

_SIGNS, _OF_PLAN = (read("reports.toml")["government"][name] for name in ("signs", "of_plan"))
_OF_PENSIONS = re.compile(r"(?i)pension|retire|annuit|benefit")
_WORD = r"(?:[A-Z][A-Za-z.'’-]*|de|del|la)"
_KIND_FIRST = (
    r"(?i:(?:city and county|city|town|village|county|borough|(?:charter )?township|parish|state|commonwealth"
    r"|municipality|(?:consolidated|unified|metropolitan) government|school district|school board) of)"
)
_KIND_LAST = (
    r"(?i:county|parish|township|borough|public schools|authority"
    r"|(?:school|park|water|fire|protection|college|sanitary|utility) district)"
)
_END = r"(?=,| *\r?\n| +[|•–-] | +(?i:financial|comprehensive|annual|notes)\b)"
_NAME = re.compile(
    rf"\b{_KIND_FIRST} (?:{_WORD} ){{0,3}}?{_WORD}{_END}|^ *(?:{_WORD} ){{1,4}}?{_KIND_LAST}{_END}",
    re.MULTILINE,
)
_EMPLOYERS_PLAN = re.compile(
    r"(?im)^ *((?:\w+ ){0,3}?(?:miscellaneous|safety)(?: \w+){0,2} plan)\s+of\s+the\s+"
    r"([a-z][\w .#'’-]+?)(?= ?\(| *\r?$)"
)
# An employer with its number in the system.
_CODED = re.compile(r"(?m)(?:^| - )([A-Z][A-Za-z ,.'’-]{4,50}) \((?!19\d\d|20\d\d)\d{3,5}\) *\r?$")
_KIND_AFTER = re.compile(r"^(.*), ((?:City|Village|Town|Township|County) of)$")
_PART_OF = re.compile(r"(?:unit|fund|trust)s?\s+of\s+the")
_UNIT_OF = re.compile(r"(?i)\b(?:unit|fund)s?\s+of\s+.*")
_NOT_IN_NAME = re.compile(r"(?i)\b(?:financial|report|annual|comprehensive|notes?|the|retirement|pension)\b")


def is_governments(texts: list[str], flat: list[str]) -> bool:
    """A plan's report may speak of its sponsor, but has no taxes, bonds or general fund of its own."""
    government_wide = sum("governmental activities" in page for page in flat)
    if government_wide > 2:
        return True
    opening = [text for text in texts if text.strip()][:2]
    cover = _UNIT_OF.sub("", "".join(opening[:1]))
    names_no_plan = (government_in([cover]) or government_wide) and not _OF_PENSIONS.search(cover)
    if names_no_plan and not any(part in page for part in _OF_PLAN for page in flat):
        return True  # an authority's report, or an excerpt of a city's, has few of the signs
    is_of_plan = any(map(names_in, opening)) or _PART_OF.search(" ".join(opening[:1]).lower())
    signs = sum(any(sign in page for page in flat) for sign in _SIGNS)
    return signs >= (len(_SIGNS) - 2 if is_of_plan or not government_in(opening[:1]) else 3)


def government_in(texts: list[str]) -> str:
    """The one that the first pages name most."""
    printed = (name for text in texts[:15] for name in _NAME.findall(f"{text}\n"))
    names = [tidy(" ".join(name.upper().split())) for name in printed if not _NOT_IN_NAME.search(name)]
    return max(names, key=names.count, default="")


def with_employer(system: str, cover: str) -> str:
    """A statewide system values each employer's plan apart, under the system's name and the employer's."""
    if not any(state in system for state in STATES.values()):
        return system
    employer, plan = government_in([cover]), ""
    if own := _EMPLOYERS_PLAN.search(cover):
        employer, plan = tidy(own[2].upper()), f", {tidy(own[1].upper())}"
    elif coded := _CODED.search(cover):
        employer = _KIND_AFTER.sub(r"\2 \1", coded[1].strip())
    is_local = bool(tokens(employer)) and not employer.startswith(("State", "Commonwealth"))
    is_other = (
        not tokens(employer) <= tokens(system)
        if own or _CODED.search(cover)
        else tokens(employer).isdisjoint(tokens(system))
    )
    return f"{employer}: {system}{plan}" if is_local and is_other else system
