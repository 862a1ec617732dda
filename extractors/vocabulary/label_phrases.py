"""Turns plain phrases into patterns for plain labels. docs/adding-wording.md explains the notation."""

import re
from collections.abc import Iterable

TOKEN = re.compile(r"\[|\]\*?|[^\s\[\]]+")
_SIGNS = {"[": "(?:", "]": ")?", "]*": ")*", "...": r"(?:\S+(?: |$))*?", "_": r"[a-z]+\b ?"}


def any_of(phrases: Iterable[str]) -> str:
    """Each {TERM} is left for `loading.expand`."""
    return "|".join("".join(map(_token, TOKEN.findall(phrase))) for phrase in phrases)


def _token(token: str) -> str:
    if token in _SIGNS:
        return _SIGNS[token]
    choices = token.split("|")
    patterns = [
        choice if choice[0] == "{" else f"{choice} ?" for choice in choices if not choice[0].isalpha()
    ]
    if words := [choice for choice in choices if choice[0].isalpha()]:
        either = "|".join(words).replace("-", " ").replace("*", "[a-z]*")
        patterns.append(rf"(?:{either})\b ?" if len(words) > 1 else rf"{either}\b ?")
    return f"(?:{'|'.join(patterns)})" if len(patterns) > 1 else patterns[0]
