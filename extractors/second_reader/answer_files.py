"""The file behind `--answers`: lines in the plain format, lines of a batch's output, or both."""

import hashlib
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from actuarial.errors import InputError
from extractors.advice import Answer
from extractors.second_reader.answers import read_answers, shown, text_of
from extractors.second_reader.replies import Reply, reply_from
from extractors.second_reader.requests import REQUEST_ID
from tabular.text import read_text

_SHA256 = re.compile(r"[0-9a-fA-F]{64}")


@dataclass(slots=True)
class AnswerFile:
    replies: list[Reply] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # each begins with its line

    def about(self, report: Path) -> tuple[Answer, ...]:
        try:
            sha256 = sha256_of(report)
        except OSError:
            return ()  # extraction says why
        return answers_in(reply for reply in self.replies if sha256.startswith(reply.report))


def read_answer_file(path: Path) -> AnswerFile:
    """A malformed line or figure costs only itself. Raises InputError if the file cannot be read at all."""
    text, file = read_text(path), AnswerFile()
    if not text.strip():
        raise InputError(f"{path}: it is empty")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if lines[0][1].strip() in ("{", "[") and len(lines) > 1:
        raise InputError(f"{path}: it must have one JSON object on each line, not one spread over several")
    replies: dict[tuple[str, str, str], Reply] = {}
    for number, line in lines:
        try:
            reply = read_line(line)
        except InputError as error:
            file.faults.append(f"line {number}: {error}")
            continue
        problems = [reply.complaint] if reply.fault else reply.left_out
        file.faults += [f"line {number}: {problem}" for problem in problems]
        key = reply.report, reply.request, reply.reader
        replies[key] = _joined(replies[key], reply) if key in replies else reply
    file.replies = list(replies.values())
    return file


def read_line(line: str) -> Reply:
    try:
        entry = json.loads(line)
    except json.JSONDecodeError as error:
        raise InputError(f"not JSON: {error.msg} (column {error.colno})") from None
    except (ValueError, RecursionError):
        raise InputError("not JSON that can be read: a number is too long or the nesting too deep") from None
    if not isinstance(entry, dict):
        raise InputError(f"it must be a JSON object, not {shown(entry)}")
    return _from_batch(entry) if "custom_id" in entry else _from_plain(entry)


def answers_in(replies: Iterable[Reply]) -> tuple[Answer, ...]:
    """In an order that does not depend on which reply came first."""
    return tuple(sorted({answer for reply in replies for answer in reply.answers}, key=repr))


def sha256_of(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _from_plain(entry: dict[str, Any]) -> Reply:
    sha256 = entry.get("sha256")
    if not (isinstance(sha256, str) and _SHA256.fullmatch(sha256)):
        raise InputError(f'"sha256" must be the 64 hex digits of the PDF\'s hash, not {shown(sha256)}')
    reader = text_of(entry, "reader")
    answers, left_out = read_answers(entry.get("figures"), reader)
    return Reply(sha256.lower(), "", reader, tuple(answers), left_out=tuple(left_out))


def _from_batch(entry: dict[str, Any]) -> Reply:
    name = REQUEST_ID.fullmatch(entry["custom_id"]) if isinstance(entry["custom_id"], str) else None
    if name is None:
        raise InputError(f'"custom_id" {shown(entry["custom_id"])} is not one that `ask` wrote')
    if "url" in entry and "response" not in entry:
        raise InputError("it is a request. Give the batch's output, not the file that `ask` wrote")
    response = entry.get("response")
    response = response if isinstance(response, dict) else {}
    body = response.get("body", response)  # older versions of vLLM give the completion bare
    error = entry.get("error") or (body.get("error") if isinstance(body, dict) else None)
    if error or response.get("status_code", 200) != 200:
        said = error.get("message", error) if isinstance(error, dict) else error
        cause = json.dumps(said)[:300] if said else f"status {shown(response['status_code'])}"
        raise InputError(f"the request failed: {cause}")
    model = text_of(body, "model") if isinstance(body, dict) and body.get("model") else "a language model"
    return reply_from(body, name["report"], name["request"], model)


def _joined(first: Reply, second: Reply) -> Reply:
    return replace(first, answers=first.answers + second.answers, fault=first.fault and second.fault)
