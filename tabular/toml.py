"""A settings file, as it is after pasting from a web page or a word processor."""

import re
import tomllib
from pathlib import Path
from typing import Any

from actuarial.errors import InputError, UsageError
from tabular.code_pages import ADVICE, UNREADABLE
from tabular.text import read_text

_TOKENS = re.compile(
    r"""(?P<comment>#.*)|(?P<text>\"{3}(?s:.*?)\"{3}|'{3}(?s:.*?)'{3}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')"""
    r"|[“„](?P<curly>[^“”\"\n]*)[“”\"]|‘(?P<single>[^’'\n]*)[’']"
    r"|(?P<invisible>[\u200b-\u200f\u2060])|(?P<space>[^\S\n\t ])"
)


def read_toml(path: Path, example: str) -> dict[str, Any]:
    """`example` is a line that the file might hold."""
    try:
        text = _TOKENS.sub(_plain, read_text(path))
    except InputError as error:
        raise UsageError(str(error)) from None
    if UNREADABLE in text:
        line = text.partition(UNREADABLE)[0].count("\n") + 1
        raise UsageError(f"{path}: line {line} has a letter of an unknown code page. {ADVICE}.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        hint = " Put a Windows path in 'single quotes'." * ("\\" in text)
        raise UsageError(f"{path}: not valid TOML: {error}. Write lines like {example}.{hint}") from None


def _plain(token: re.Match[str]) -> str:
    """What stands in plain quotes is left as it is."""
    kind = token.lastgroup or ""
    return {"text": token[0], "curly": f'"{token[kind]}"', "single": f"'{token[kind]}'", "space": " "}.get(
        kind, ""
    )
