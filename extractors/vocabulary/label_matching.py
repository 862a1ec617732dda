"""Matches a phrase to a label. Their words rule most pairs out, so few patterns are ever compiled."""

from functools import cache

from extractors.vocabulary.label_phrases import TOKEN, any_of
from extractors.vocabulary.loading import compiled, read

Words = frozenset[str]


class Phrase:
    __slots__ = ("_allowed", "_needs", "_pattern")

    def __init__(self, text: str) -> None:
        self._pattern, self._allowed, self._needs = any_of([text]), _allowed(text), _needs(text)

    @property
    def keys(self) -> Words:
        """A match has one of these. None, where there is no telling."""
        return min(self._needs, key=len, default=Words())

    def matches(self, form: str, words: Words) -> bool:
        if (self._allowed and not words <= self._allowed) or any(map(words.isdisjoint, self._needs)):
            return False
        return compiled(self._pattern).fullmatch(form) is not None


def _phrases_of(term: str) -> list[str]:
    phrases: list[str] = read("terms.toml")["phrases"][term[1:-1]]
    return phrases


@cache
def _allowed(phrase: str) -> Words:
    """Every word that a match can have; none, if it can have any."""
    words: set[str] = set()
    for choice in (
        one for token in TOKEN.findall(phrase) if token[0] not in "[]" for one in token.split("|")
    ):
        inner = (
            [_allowed(one) for one in _phrases_of(choice)] if choice[0] == "{" else [Words(choice.split("-"))]
        )
        if choice in ("_", "...") or choice[-1] == "*" or not all(inner):
            return Words()
        words.update(*inner)
    return Words(words)


@cache
def _needs(phrase: str) -> tuple[Words, ...]:
    """A match has a word of each of these."""
    needs, depth = [], 0
    for token in TOKEN.findall(phrase):
        depth += (token == "[") - (token[0] == "]")
        if not depth and all(choices := [_one_of(choice) for choice in token.split("|")]):
            needs.append(Words().union(*choices))
    return tuple(needs)


def _one_of(choice: str) -> Words:
    if choice[0] != "{":
        return Words(choice.split("-")[-1:] if choice[-1].isalpha() else ())
    inner = [_needs(phrase) for phrase in _phrases_of(choice)]
    return Words().union(*(needs[-1] for needs in inner)) if all(inner) else Words()
