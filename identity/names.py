"""A plan's name reduced to the words that tell it from the other plans of its state."""

import re
import unicodedata
from functools import lru_cache

from actuarial.states import STATES

COMBINED = "combined"
_FILLER = frozenset(
    "retirement pension system plan fund trust association program board benefit annuity defined of the and"  # noqa: SIM905
    " for officer all s".split()
)
_SAME = {
    "policemen": "police",
    "policeman": "police",
    "firemen": "fire",
    "firefighter": "fire",
    "employe": "employee",
    "universitie": "university",
    "governmental": "government",
    "dept": "department",
    "saint": "st",
}
_SPELLED_OUT = {
    "ers": "employee",
    "pers": "public employee",
    "pera": "public employee",
    "sers": "state employee",
    "trs": "teacher",
    "strs": "state teacher",
    "mers": "municipal employee",
    "rs": "",
    "fire fighter": "fire",
}
# Kinds of member and of government. A name of only these says nothing of where its plan is.
GENERIC = frozenset(
    "state public employee general municipal local city county town village government teacher school police"  # noqa: SIM905
    " fire safety judicial judge legislator university educational division".split()
)
LOCAL = frozenset(("city", "county", "town", "village", "township", "borough", "parish"))


def names_state(name: str, state: str | None) -> bool:
    return state in STATES and STATES[state].lower() in name.lower()


def is_of_totals(name: str) -> bool:
    """A system's plans taken together, as against a plan that is itself called "Combined Plan"."""
    return (
        re.search(r"(?i)\bcombined\b(?! (?:pension |retirement )?(?:plan|system|fund)\b)", name) is not None
    )


def says_whose(name: str, state: str | None) -> bool:
    """Only such a name may become an alias, by which next year's report is matched without asking."""
    return not name.startswith("Unnamed plan") and (
        names_state(name, state) or not set(words_of(name, state)) <= GENERIC
    )


@lru_cache(16384)
def words_of(name: str, state: str | None) -> tuple[str, ...]:
    text = unicodedata.normalize("NFKD", name.lower().replace("’", "").replace("'", ""))
    text = text.encode("ascii", "ignore").decode()
    if state in STATES:
        place = STATES[state].lower()
        # Kansas City and Oklahoma City keep their states' names; New York City is known by "city" alone.
        kept = "" if state == "NY" else "(?! city| county)"
        text = re.sub(rf"(?:(?:state|commonwealth) of )?\b{place}\b{kept}|\({state.lower()}\)", " ", text)
    text = re.sub(rf"\b(?:{'|'.join(_SPELLED_OUT)})s?\b", lambda found: _spelled_out(found[0]), text)
    words = (re.sub(r"(?<=\w\w[^isua])s$", "", word) for word in re.findall(r"[a-z0-9]+", text))
    return tuple(dict.fromkeys(_SAME.get(word, word) for word in words if word not in _FILLER))


def _spelled_out(short: str) -> str:
    return _SPELLED_OUT.get(short, _SPELLED_OUT.get(short[:-1], short))
