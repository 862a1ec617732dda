"""Spoils right answers in the ways that a language model goes wrong."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from actuarial.fields import FIELDS
from extractors.advice import Answer
from extractors.second_reader.instructions import asked_fields
from extractors.text.dates import years_later

Spoiler = Callable[[Answer, Random, Sequence[Answer]], Answer | None]  # None if it cannot be spoiled so


def _digits(answer: Answer, random: Random, _: Sequence[Answer]) -> Answer | None:
    """One digit of the text, and the value to match."""
    places = [at for at, letter in enumerate(answer.printed) if letter in "123456789"]
    if not places or isinstance(answer.value, str):
        return None
    at = random.choice(places)
    digit = random.choice("123456789".replace(answer.printed[at], ""))
    printed = answer.printed[:at] + digit + answer.printed[at + 1 :]
    before, after = (int("".join(filter(str.isdigit, text))) for text in (answer.printed, printed))
    return replace(answer, printed=printed, value=round(answer.value * after / before, 8))


def _scale(answer: Answer, random: Random, _: Sequence[Answer]) -> Answer | None:
    if isinstance(answer.value, str) or not answer.value:
        return None
    factors = (100,) if FIELDS[answer.field].unit == "fraction" else (1000, 0.001)
    return replace(answer, value=round(answer.value * random.choice(factors), 8))


def _page(answer: Answer, random: Random, _: Sequence[Answer]) -> Answer | None:
    return replace(answer, page=max(answer.page + random.choice((-2, -1, 1, 2)), 1))


def _date(answer: Answer, random: Random, _: Sequence[Answer]) -> Answer | None:
    return replace(answer, date=years_later(answer.date, random.choice((-1, 1))))


def _field(answer: Answer, random: Random, _: Sequence[Answer]) -> Answer | None:
    unit = FIELDS[answer.field].unit
    others = [field.name for field in asked_fields() if field.unit == unit and field.name != answer.field]
    return replace(answer, field=random.choice(others)) if others else None


def _plan(answer: Answer, random: Random, answers: Sequence[Answer]) -> Answer | None:
    others = sorted({other.plan for other in answers} - {answer.plan})
    return replace(answer, plan=random.choice(others or ["Harbor Pilots' Retirement Fund"]))


SPOILERS: dict[str, Spoiler] = {
    "digits": _digits,
    "scale": _scale,
    "page": _page,
    "date": _date,
    "field": _field,
    "plan": _plan,
}


def spoil_some(
    answers: Sequence[Answer], share: float, random: Random, ways: Sequence[str] = tuple(SPOILERS)
) -> tuple[list[Answer], dict[Answer, str]]:
    """All the answers with that share of them spoiled, and how each of those was."""
    given, spoiled = list(answers), {}
    for at in random.sample(range(len(given)), round(share * len(given))):
        for way in random.sample(ways, len(ways)):
            wrong = SPOILERS[way](given[at], random, answers)
            if wrong and wrong != given[at]:
                given[at], spoiled[wrong] = wrong, way
                break
    return given, spoiled
