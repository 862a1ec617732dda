"""The words by which a label bears out what a second reader takes a figure to be."""

import re
from dataclasses import dataclass
from functools import cache

from actuarial.fields import PRINTED_FIELDS
from extractors.vocabulary.loading import Pattern, compiled, expand, read


@dataclass(frozen=True, slots=True)
class KeyWords:
    label: Pattern
    unless: Pattern
    near: Pattern
    not_near: Pattern

    def names_it(self, label: str) -> bool:
        return bool(self.label.search(label)) and not self.unless.search(label)

    def fit(self, label: str, headings: str, titles: str) -> bool:
        close = f"{headings} ; {label}"
        return (
            self.names_it(label)
            and bool(self.near.search(f"{titles} ; {close}"))
            and not self.not_near.search(close)
        )


@cache
def key_words() -> dict[str, KeyWords]:
    """By field, in the order of the panel."""
    file = read("key_words.toml")
    defaults = {"label": "", "unless": "(?!)", "near": "", "not_near": "(?!)"}
    return {
        name: KeyWords(
            **{key: re.compile(expand(text, file["terms"])) for key, text in (defaults | file[name]).items()}
        )
        for name in PRINTED_FIELDS
        if name in file
    }


def choice_named(field: str, text: str) -> str | None:
    choices = read("key_words.toml")["choices"][field]
    return next((choice for choice, pattern in choices.items() if compiled(pattern).search(text)), None)
