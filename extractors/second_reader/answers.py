"""Answers to and from their JSON form."""

import json
import math
import re
from collections.abc import Collection
from dataclasses import asdict
from datetime import date
from typing import Any, get_args

from actuarial.errors import InputError
from actuarial.fields import FIELDS, Admin, Timing, field_named
from extractors.advice import Answer

KEYS = ("plan", "field", "date", "value", "page", "printed")
ADMIN, TIMING = get_args(Admin), get_args(Timing)
_LONGEST_TEXT = 300
_LARGEST = 1e15
_NUMBER = re.compile(r"-?(?:\d+|\d{1,3}(?:,\d{3})+)(?:\.\d+)?", re.ASCII)


def read_answers(figures: object, reader: str) -> tuple[list[Answer], list[str]]:
    """The sound figures, and what is wrong with each of the others."""
    if not isinstance(figures, list):
        raise InputError(f'"figures" must be a list, not {shown(figures)}')
    answers, faults = [], []
    for number, figure in enumerate(figures, 1):
        try:
            answers.append(read_answer(figure, reader))
        except InputError as error:
            faults.append(f"figure {number}: {error}")
    return answers, faults


def read_answer(figure: object, reader: str) -> Answer:
    if not isinstance(figure, dict):
        raise InputError(f"it must be an object, not {shown(figure)}")
    if missing := [key for key in KEYS if figure.get(key) is None]:
        raise InputError(f"it has no {', '.join(map(json.dumps, missing))}")
    field = field_named(text_of(figure, "field"))
    if field.source == "derived":
        raise InputError(f"'{field.name}' is worked out by pensionpanel, and no report prints it")
    admin, timing = (_choice(figure, key, known) for key, known in (("admin", ADMIN), ("timing", TIMING)))
    return Answer(
        reader,
        text_of(figure, "plan"),
        field.name,
        _date(figure),
        _choice(figure, "value", field.choices) if field.choices else _number(figure, "value"),
        _page(figure),
        text_of(figure, "printed"),
        admin if FIELDS[field.name].qualified else None,
        timing if FIELDS[field.name].qualified else None,
    )


def as_json(answer: Answer) -> dict[str, Any]:
    figure = asdict(answer) | {"date": answer.date.isoformat()}
    del figure["reader"]
    return figure


def shown(value: object) -> str:
    text = json.dumps(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def text_of(entry: dict[str, Any], key: str) -> str:
    """On one line and without control characters, since it is stored and shown on terminals."""
    value = entry.get(key)
    if key == "printed" and type(value) in (int, float):
        value = str(value)
    if isinstance(value, str) and len(value) <= _LONGEST_TEXT:
        words = "".join(letter if letter.isprintable() else " " for letter in value).split()
        if words:
            return " ".join(words)
    raise InputError(f'"{key}" must be a text of 1 to {_LONGEST_TEXT} characters, not {shown(value)}')


def _choice(figure: dict[str, Any], key: str, known: Collection[str]) -> Any:
    value = figure.get(key)
    if key != "value" and value in (None, ""):
        return None
    if isinstance(value, str) and value in known:
        return value
    raise InputError(f'"{key}" must be one of {", ".join(known)}, not {shown(value)}')


def _number(figure: dict[str, Any], key: str) -> float:
    value = figure[key]
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        value = float(value.replace(",", ""))
    if type(value) not in (int, float) or not abs(value) < _LARGEST or not math.isfinite(value):
        raise InputError(f'"{key}" must be a number, not {shown(figure[key])}')
    return float(value)


def _page(figure: dict[str, Any]) -> int:
    page = _number(figure, "page")
    if page < 1 or page % 1:
        raise InputError(f'"page" must be a whole number from 1, not {shown(figure["page"])}')
    return int(page)


def _date(figure: dict[str, Any]) -> date:
    text = figure["date"]
    try:
        if isinstance(text, str) and re.fullmatch(r"(?:19|20)\d\d-\d\d-\d\d", text):
            return date.fromisoformat(text)
    except ValueError:
        pass
    raise InputError(f'"date" must be a date such as "2022-06-30", not {shown(text)}')
