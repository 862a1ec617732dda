"""A reader's reply to one request, and the reading of one from a chat completion."""

import json
import re
from dataclasses import dataclass
from typing import Any

from actuarial.errors import InputError
from actuarial.wording import counted
from extractors.advice import Answer
from extractors.second_reader.answers import read_answers

_THOUGHTS = re.compile(r"^.*</think>|<think>.*$", re.DOTALL)
_LIST = re.compile(r'"figures"\s*:\s*\[|\[(?=\s*[{\]])')
_SEPARATOR = re.compile(r"[\s,]*")


@dataclass(frozen=True, slots=True)
class Reply:
    report: str  # its SHA-256; from a batch, the start of that
    request: str  # empty for answers in the plain format
    reader: str
    answers: tuple[Answer, ...] = ()
    fault: str = ""  # why it is not a whole reply
    left_out: tuple[str, ...] = ()  # what is wrong with each figure that could not be read

    @property
    def complaint(self) -> str:
        kept = f" ({counted(len(self.answers), 'figure')} kept)" if self.answers else ""
        if self.fault or not self.left_out:
            return self.fault and self.fault + kept
        return f"{counted(len(self.left_out), 'malformed figure')} left out{kept}; {self.left_out[0]}"


def reply_from(completion: Any, report: str, request: str, reader: str) -> Reply:
    """From the body of a chat completion. Whole figures are kept, whatever became of the rest."""
    try:
        choice = completion["choices"][0]
        ending, refusal = choice.get("finish_reason"), choice["message"].get("refusal")
        content = choice["message"].get("content") or ""
        if isinstance(content, list):
            content = "".join(part.get("text", "") for part in content)
        figures, is_whole = _figures_in(content)
    except (AttributeError, LookupError, TypeError):
        raise InputError("the reply is not a chat completion") from None
    answers, left_out = read_answers(figures, reader)
    fault = ""
    if refusal or ending == "content_filter":
        fault = "the model declined to answer"
    elif not is_whole and ending == "length":
        fault = "the reply was cut off at the model's limit; a lower context_tokens asks for less at a time"
    elif not is_whole:
        fault = "the reply is not the JSON that was asked for"
    elif left_out and not answers:
        fault = f"no figure of the reply is in the form that was asked for; {left_out[0]}"
    return Reply(report, request, reader, tuple(answers), fault, tuple(left_out))


def _figures_in(content: str) -> tuple[list[Any], bool]:
    """And whether their list ends. A model that is held to no schema may wrap it in thoughts or prose."""
    text = _THOUGHTS.sub("", content)
    starts = list(_LIST.finditer(text))
    if not starts:
        return [], False
    at = next((start for start in starts if "figures" in start[0]), starts[0]).end()
    figures: list[Any] = []
    decoder = json.JSONDecoder()
    while True:
        separator = _SEPARATOR.match(text, at)
        at = separator.end() if separator else at
        if text.startswith("]", at):
            return figures, True
        try:
            figure, at = decoder.raw_decode(text, at)
        except (ValueError, RecursionError):
            return figures, False
        figures.append(figure)
