"""Reads the vocabulary's files, and puts each {TERM} into the patterns that use it."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from extractors.vocabulary.label_phrases import any_of

Pattern = re.Pattern[str]

_WORD_START = r"(?:(?<![a-z])|(?<=\bun|\bin)|(?<=\bnon|\bsub|\bpre)|(?<=\bpost)|(?![a-z]))"
_TERM = re.compile(r"\{([A-Z_]+)\}")


@cache
def read(*path: str) -> dict[str, Any]:
    return tomllib.loads(files("extractors.vocabulary").joinpath(*path).read_text(encoding="utf-8"))


def label_files() -> list[dict[str, Any]]:
    names = sorted(file.name for file in files("extractors.vocabulary").joinpath("labels").iterdir())
    return [read("labels", name) for name in names]


@cache
def _label_terms() -> dict[str, str]:
    file = read("terms.toml")
    contexts: dict[str, str] = file["contexts"]
    return contexts | {name: any_of(phrases) for name, phrases in file["phrases"].items()}


def expand(pattern: str, terms: dict[str, str] | None = None) -> str:
    known = terms or _label_terms()
    return _TERM.sub(lambda term: f"(?:{expand(known[term[1]], known)})", pattern)


@cache
def compiled(pattern: str) -> Pattern:
    """On first use, since a report needs few of them."""
    return re.compile(expand(pattern))


@cache
def in_words(pattern: str) -> Pattern:
    """It matches from the start of a word or after a prefix: "ratio" is not in "corporation"."""
    return re.compile(f"{_WORD_START}(?:{expand(pattern)})")


def patterns(name: str, section: str) -> dict[str, Pattern]:
    return {key: compiled(pattern) for key, pattern in read(name)[section].items()}
