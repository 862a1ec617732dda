"""The words of a link, and the vocabulary that they are read against."""

import re
import tomllib
from importlib.resources import files

_VOCABULARY = tomllib.loads((files("crawlers") / "data" / "wording.toml").read_text("utf-8"))
_WORD = re.compile(r"[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")


def _any_of(group: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{'|'.join(_VOCABULARY[group])})")


REPORT = _any_of("report")
SHELF = _any_of("shelf")
STORE = _any_of("store")
NEARBY = _any_of("nearby")
DECOY = _any_of("decoy")
ACTION = _any_of("action")
PAGING = _any_of("paging")
FETCH = _any_of("fetch")
CONFIRM = _any_of("confirm")
ONWARD = _any_of("onward")
YEAR_LIST = _any_of("year_list")
YEAR = re.compile(r"\b(?:19|20)\d\d\b|\bfye? \d\d\b")


def words(text: str) -> str:
    return " ".join(_WORD.findall(text)).lower()


def subject(text: str) -> str:
    """The words that say what a link leads to. "Next page" and "March 2031" have none."""
    return " ".join(PAGING.sub("", words(text)).split())
