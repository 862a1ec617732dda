"""A page as plain text for a language model, and about how many tokens a text takes."""

import re
from statistics import median

from extractors.pdf.words import Word, into_lines

# Tokenizers differ most on digits, which some take singly and others three at a time.
_TOKEN = re.compile(r"[a-z]{1,8}|[A-Z][a-z]{1,6}|[A-Z]{1,3}|\d{1,2}|\n| {2,16}|[^ ]")
_WIDE_GAP = 1.0  # of the font size


def count_tokens(text: str) -> int:
    return len(_TOKEN.findall(text))


def page_text(number: int, words: list[Word]) -> str:
    """What a person sees, with columns kept under their headings."""
    lines = [f"=== page {number} ==="]
    if words:
        margin = min(word.x0 for word in words)
        letter = max(median((word.x1 - word.x0) / len(word.text) for word in words), 2.0)
        lines += (_line(line, margin, letter) for line in into_lines(words))
    return lines[0] + "\n" + "\n".join(lines[1:]).replace("===", "= =")


def _line(words: list[Word], margin: float, letter: float) -> str:
    text, before = "", None
    for word in words:
        if before is None or word.x0 - before.x1 > _WIDE_GAP * word.size:
            text = (text + "  " * bool(before)).ljust(min(round((word.x0 - margin) / letter), 300))
        else:
            text += " "
        text += f"^{word.text}" if word.raised else word.text
        before = word
    return text
