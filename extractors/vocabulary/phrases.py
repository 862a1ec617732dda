"""Turns the vocabulary's plain phrases into patterns. docs/adding-wording.md explains the notation."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

Terms = Mapping[str, Sequence[str]]

_TOKEN = re.compile(r"\[|\]\*?|[^\s\[\]]+")
# Words may be quoted, joined by a hyphen, and followed by an aside in brackets that has no rate in it.
_SPACE = r"[ –“”\"-]*(?:\([^()%]{0,60}\)[ –-]*)?"
_RATE = r"(?<![\d.])(?:\d{1,2}(?:\.\d{1,3})?|\.\d{1,3})(?: ?[¼½¾]|[ -][13]/[24])?"
_PERCENT = r" ?(?:%|percent\b|per cent\b)"
_SPELLED = r"(?:three|four|five|six|seven|eight|nine|ten|eleven|twelve)(?: and (?:one|a)[ -]half)?"
# A word that does not turn the sentence to the employer's contributions.
_OTHER_WORD = r"(?!and the|employer|contribut)[a-z’'&/]+(?:\.? \d\b)?(?:[ -]+|(?=,))(?:\([^()%]{0,40}\) )?"
_SIGNS = {
    "^": "^",
    "...": r"(?:[^%]{0,90}?)",
    "__": rf"(?:{_OTHER_WORD}){{1,12}}?",
    "<rate>": rf"(?:{_SPELLED} percent \()?(?P<value>{_RATE}|{_SPELLED}(?! percent \()){_PERCENT}\)?[ -]*",
    "<other-rate>": rf"{_RATE}{_PERCENT}[ -]*",
    "<money>": r"(?P<value>\$ ?\d{1,3}(?:,\d{3})+)(?![\d,]*\d| ?(?:million|billion|thousand)) ?",
    "<count>": r"(?<![\d.,$/])(?P<value>\d{1,3}(?:,\d{3})*) ",
    "<date>": r"[a-z]{3,9} \d\d?, (?:19|20)\d\d ?",
    "<year>": r"(?:19|20)\d\d ",
    "<mark>": r"(?:\*|\d\b(?! ?[.%]))[ -]*",
}


class Phrase:
    """Compiled only once a text has its words: compiling them all takes longer than reading a report."""

    def __init__(self, phrase: str, terms: Terms) -> None:
        self._phrase, self._terms = phrase, terms
        self._needed = sorted(_needed(phrase, terms), key=len)

    def search(self, text: str) -> re.Match[str] | None:
        for stems in self._needed:
            if not any(map(text.__contains__, stems)):
                return None
        return self._compiled.search(text)

    @cached_property
    def _compiled(self) -> re.Pattern[str]:
        return compile_phrase(self._phrase, self._terms)


def compile_phrase(phrase: str, terms: Terms) -> re.Pattern[str]:
    return re.compile(f"(?<![a-z]){_pattern(phrase, terms)}")


def compile_any(phrases: Sequence[str], terms: Terms) -> re.Pattern[str]:
    return re.compile(f"(?<![a-z]){_either(phrases, terms)}" if phrases else "$^")


def _either(phrases: Sequence[str], terms: Terms) -> str:
    return f"(?:{'|'.join(_pattern(phrase, terms) for phrase in phrases)})"


def _pattern(phrase: str, terms: Terms) -> str:
    brackets = {"[": "(?:", "]": ")?", "]*": ")*?"}
    return "".join(brackets.get(token) or _token(token, terms) for token in _TOKEN.findall(phrase))


def _token(token: str, terms: Terms) -> str:
    if token in _SIGNS:
        return _SIGNS[token]
    if token[0] == "<":  # a list whose words are the value, such as the name of a cost method
        return f"(?P<value>{_either(terms[token[1:-1]], terms)})"
    choices = token.split("|")
    lists = [_either(terms[choice[1:-1]], terms) for choice in choices if choice[0] == "{"]
    words = [_word(choice) for choice in choices if choice[0] != "{"]
    if words:
        lists.append(f"(?:{'|'.join(words)}){_SPACE}")
    return f"(?:{'|'.join(lists)})"


def _word(word: str) -> str:
    """Singular or plural, with or without an apostrophe. "_" stands for any word, and "word*" for its kin."""
    if word == "_":
        return r"[a-z’'&/]+(?![a-z])"
    if word.endswith("*"):
        return f"{word[:-1]}[a-z]*(?![a-z])"
    if not word[-1].isalpha():
        return re.escape(word)
    stem = f"{word[:-1]}(?:y|ie(?=s))" if word.endswith("y") and len(word) > 3 else re.escape(word)
    return f"{stem}(?:s?[’']s?|s)?(?![a-z])" if len(word) > 3 else f"{stem}(?![a-z])"


def _needed(phrase: str, terms: Terms) -> Iterator[set[str]]:
    """For each word that is not optional, the stems of which a match must hold one."""
    depth = 0
    for token in _TOKEN.findall(phrase):
        depth += (token == "[") - (token[0] == "]")
        if depth == 0 and token[0] != "]" and token not in _SIGNS:
            stems = {stem for choice in token.split("|") for stem in _stems(choice, terms)}
            if "" not in stems:
                yield stems


def _stems(choice: str, terms: Terms) -> Iterator[str]:
    """An empty one stands for any text."""
    if choice[0] in "{<":
        for phrase in terms[choice[1:-1]]:
            yield from max(_needed(phrase, terms), key=lambda stems: min(map(len, stems)), default={""})
    else:
        yield choice[:-1] if choice == "_" or choice[-1] in "*y" else choice
