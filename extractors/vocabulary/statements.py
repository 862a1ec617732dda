"""The phrases in which running text states a figure, from sentences.toml."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from actuarial.fields import FIELDS
from extractors.text.figures import parse_stated
from extractors.vocabulary.loading import Pattern, read
from extractors.vocabulary.phrases import Phrase, Terms, compile_any, compile_phrase
from extractors.vocabulary.wordings import Fit

_BEFORE, _AFTER = 130, 12  # characters around a phrase in which `unless` is looked for
_A_FIGURE = re.compile(r"[%$]|percent|method|entry|compound|cola|\d (?:active|current|retirees|were|are)")
_FULL_STOP = re.compile(r"\. (?!\d)")
_ONE_OF_SEVERAL = re.compile(r" ?(?:(?:to|through|–|-) ?\d|(?:de|in)crease\b)")
_GIVEN_UP = re.compile(r"(?:from (?:the |an? )?|(?<![\d.])\d\d? (?:to|-) )$")
_A_RATE = re.compile(r"%|percent\b")
# Plans under the first also report entry age figures, for disclosure; the second also names a disclosure.
_FIT_OF_METHOD = {"aggregate": Fit.DECISIVE, "unit_credit": Fit.LIKELY}


class Statement(NamedTuple):
    field: str
    value: float | str
    step: float
    fit: Fit
    span: tuple[int, int]  # of the whole phrase
    place: tuple[int, int]  # of the value


@dataclass
class _Field:
    name: str
    entry: dict[str, Any]

    @cached_property
    def _terms(self) -> Terms:
        return read("sentences.toml")["terms"] | self.entry.get("terms", {})  # type: ignore[no-any-return]

    @cached_property
    def phrases(self) -> list[tuple[Phrase, Fit]]:
        return [
            (Phrase(phrase, self._terms), Fit[(fit or ["exact"])[0].upper()])
            for phrase, _, *fit in self.entry["says"]
        ]

    @cached_property
    def anywhere(self) -> list[Phrase]:
        """For bare text, in which the start of a sentence cannot be seen."""
        return [Phrase(phrase.removeprefix("^ "), self._terms) for phrase, *_ in self.entry["says"]]

    @cached_property
    def unless(self) -> Pattern:
        return compile_any(self.entry.get("unless", ()), self._terms)

    def is_cued(self, text: str) -> bool:
        return any(cue in text for cue in self.entry["cues"])


@cache
def _fields() -> list[_Field]:
    return [_Field(name, entry) for name, entry in read("sentences.toml").items() if name in FIELDS]


def may_state_figures(flat: str) -> bool:
    """From a page's bare text: whether to read its words."""
    return any(
        pattern.search(sentence)
        for sentence in filter(_A_FIGURE.search, _FULL_STOP.split(flat))
        for field in _fields()
        if field.is_cued(sentence)
        for pattern in field.anywhere
    )


def statements_in(sentence: str) -> list[Statement]:
    """The sentence is in lower case. Each place is read once for a field, by the phrase that fits best."""
    if sentence.startswith("if "):
        return []
    found = [said for field in _fields() if field.is_cued(sentence) for said in _of_field(field, sentence)]
    of_gasb = {said.place for said in found if said.field == "gasb_discount_rate"}
    best = {(said.field, said.place): said for said in sorted(found, key=lambda said: said.fit)}
    return [said for said in best.values() if said.field != "discount_rate" or said.place not in of_gasb]


def _of_field(field: _Field, sentence: str) -> Iterator[Statement]:
    for pattern, fit in field.phrases:
        found = pattern.search(sentence)
        if not found or field.unless.search(sentence[max(found.start() - _BEFORE, 0) : found.end() + _AFTER]):
            continue
        start, text = found.start("value"), found["value"].rstrip(" -–").partition(" (")[0]
        if _ONE_OF_SEVERAL.match(sentence, found.end()) or _GIVEN_UP.search(sentence, 0, start):
            continue
        value, step = _value(field.name, text)
        own = _FIT_OF_METHOD.get(value, fit) if isinstance(value, str) else fit
        if field.name == "member_contribution_rate" and len(_A_RATE.findall(sentence, start)) > 1:
            own = min(own, Fit.LIKELY)  # it may be one group's
        yield Statement(field.name, value, step, own, found.span(), (start, start + len(text)))


def _value(field: str, text: str) -> tuple[float | str, float]:
    if choices := read("sentences.toml")["choices"].get(field):
        return next(choice for words, choice in choices if words in text.replace("-", " ")), 0.0
    return parse_stated(text, FIELDS[field].unit)


def methods_in(sentence: str) -> list[tuple[re.Match[str], str]]:
    """Every cost method that a sentence in lower case names."""
    return [(found, str(_value("cost_method", found["value"])[0])) for found in _method().finditer(sentence)]


@cache
def _method() -> Pattern:
    return compile_phrase("<method> [normal] [actuarial] [cost] [method]", read("sentences.toml")["terms"])
