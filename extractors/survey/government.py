"""Whether a report is a government's own, and which government's."""

import re

from extractors.survey.names import names_in, tidy
from extractors.vocabulary.loading import read

_SIGNS = read("reports.toml")["government"]["signs"]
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
    rf"\b{_KIND_FIRST} (?:{_WORD} ){{0,2}}?{_WORD}{_END}|^ *(?:{_WORD} ){{1,4}}?{_KIND_LAST}{_END}",
    re.MULTILINE,
)
_PART_OF = re.compile(r"(?:unit|fund|trust)s?\s+of\s+the")
_NOT_IN_NAME = re.compile(r"(?i)\b(?:financial|report|annual|comprehensive|notes?|the|retirement|pension)\b")


def is_governments(texts: list[str], flat: list[str]) -> bool:
    """A plan's report may speak of its sponsor, but has no taxes, bonds or general fund of its own."""
    if sum("governmental activities" in page for page in flat) > 2:
        return True
    opening = [text for text in texts if text.strip()][:2]
    is_of_plan = any(map(names_in, opening)) or _PART_OF.search(" ".join(opening[:1]).lower())
    signs = sum(any(sign in page for page in flat) for sign in _SIGNS)
    return signs >= (len(_SIGNS) - 2 if is_of_plan or not government_in(opening[:1]) else 3)


def government_in(texts: list[str]) -> str:
    """The one that the first pages name most."""
    printed = (name for text in texts[:15] for name in _NAME.findall(f"{text}\n"))
    names = [tidy(" ".join(name.upper().split())) for name in printed if not _NOT_IN_NAME.search(name)]
    return max(names, key=names.count, default="")
