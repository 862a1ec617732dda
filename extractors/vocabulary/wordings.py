"""The labels under which reports print each field."""

from collections import defaultdict
from dataclasses import dataclass
from enum import IntEnum
from functools import cache, lru_cache
from typing import Any

from actuarial.fields import PRINTED_FIELDS, Source
from extractors.vocabulary.label_matching import Phrase
from extractors.vocabulary.loading import label_files


class Fit(IntEnum):
    """How surely some words name a field."""

    LOOSE = 1  # they often mean something else
    LIKELY = 2
    EXACT = 3
    DECISIVE = 4  # they overrule exact words that say otherwise

    @classmethod
    def of(cls, entry: dict[str, Any]) -> "Fit":
        return cls[entry.get("fit", "exact").upper()]


@dataclass(frozen=True, slots=True, eq=False)
class Wording:
    """The keys of an entry in `labels/*.toml`, which docs/adding-wording.md explains."""

    field: str
    label: tuple[Phrase, ...] = ()
    under: str = ""
    within: str = ""
    beside: str = ""
    unless: str = ""
    unless_label: str = ""
    unless_within: str = ""
    not_beside: str = ""
    not_among: str = ""
    sums: str = ""
    sums_some: str = ""
    term_of: str = ""
    fit: Fit = Fit.EXACT
    source: Source | None = None
    not_a_count: bool = False


@cache
def all_wordings() -> tuple[Wording, ...]:
    return tuple(
        _wording(PRINTED_FIELDS[field].name, entry)
        for file in label_files()
        for field, entries in file.items()
        if field != "as_rate"
        for entry in entries
    )


def _wording(field: str, entry: dict[str, Any]) -> Wording:
    label = tuple(Phrase(phrase) for phrase, _example in entry["label"])
    return Wording(field, **{**entry, "label": label, "fit": Fit.of(entry)})


@cache
def rate_fields() -> dict[str, str]:
    """For a field in dollars, the field that the same label means when it stands beside a percentage."""
    return {amount: rate for file in label_files() for amount, rate in file.get("as_rate", {}).items()}


@lru_cache(16384)
def wordings_for(forms: tuple[str, ...]) -> tuple[Wording, ...]:
    wordings, matched = all_wordings(), set()
    index = _by_word(wordings)
    for form in forms:
        words = frozenset(form.split())
        near = {pair for word in ("", *words) for pair in index.get(word, ())}
        matched |= {at for at, phrase in near if phrase.matches(form, words)}
    return tuple(wordings[at] for at in sorted(matched))


@lru_cache(1)
def _by_word(wordings: tuple[Wording, ...]) -> dict[str, list[tuple[int, Phrase]]]:
    index = defaultdict(list)
    for at, wording in enumerate(wordings):
        for phrase in wording.label:
            for word in phrase.keys or ("",):
                index[word].append((at, phrase))
    return index
