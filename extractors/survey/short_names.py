"""The short names that a report gives its plans in brackets: "(SLEP)", "(Plan A)", "(the Police Plan)"."""

import re
from collections.abc import Iterable, Iterator

from extractors.survey.names import names_in
from extractors.vocabulary.loading import read

_HEADING_WORDS = frozenset(read("outline.toml")["names"]["heading_words"].split())
_CAPITALIZED = r"[A-Z][\w’'&/-]*"
RUN = re.compile(
    rf"{_CAPITALIZED}(?:,? (?:(?:of|and|the|for|&) ){{0,2}}{_CAPITALIZED})*(?: (?:pension )?plans?\b)?"
)
_DEFINED = re.compile(
    r"\((?:[Tt]he |or )?[“\"]?((?:Cal)?[A-Z][A-Z&]{1,7})(?:[- ]DB| Plan| System)?[”\"]?(?:\)|,| or)"
)
_NICKNAMED = re.compile(
    rf"\((?:[Tt]he |or )?[“\"]?({_CAPITALIZED}(?: (?:and |& )?[A-Z\d][\w’'-]*){{0,4}})[”\"]?\)"
)
_ALSO_CALLED = re.compile(
    rf"(?:\b(?:called|calls?|known as|referred to as) (?:the )?[“\"]?|\((?:the )?[“\"]?|[”\"] or [“\"])"
    rf"((?:{_CAPITALIZED} ){{1,4}}(?:Plan|Fund))\b(?! [A-Z\d])"
)
_NOUN = r"(?:Plan|System|Fund|Program|Association|Trust|Pool)"
_TITLE = re.compile(rf"\S+ .*\b{_NOUN}\b")
_TOGETHER = re.compile(r"\b(?:together|collectively|both|plans)\b")
_LEAD = re.compile(r"^.*(?:(?<!of)(?<!for) the |, )|^The ")


def titles_in(sentence: str) -> Iterator[str]:
    """What is written as the proper name of a plan of any kind, such as "Police Benefit Fund"."""
    for run in RUN.findall(sentence):
        yield from names_in(run) or _TITLE.findall(_LEAD.sub("", run))


def nicknames_in(texts: Iterable[str]) -> dict[str, str]:
    """Each with the first full name that it follows."""
    found: dict[str, str] = {}
    for text in texts:
        for short in _NICKNAMED.finditer(text):
            titles = [*titles_in(_run_before(short))] if not short[1].isupper() or " " in short[1] else []
            if titles and (
                re.search(rf". {_NOUN}|(?:Plan|Component) .", short[1]) or _abridges(short[1], titles[-1])
            ):
                found.setdefault(short[1], titles[-1])
    return found


def _abridges(short: str, title: str) -> bool:
    words = short.split()
    return title.startswith(short) or (len(words) > 1 and all(word in title for word in words))


def other_names_in(description: str) -> list[str]:
    """From "This plan, also called the Civilian Plan", if the text describes one plan alone."""
    opening = re.split(r"(?<=[a-z)])\. (?=[A-Z])", description)[:4]
    of_one = (sentence for sentence in opening if not _TOGETHER.search(sentence))
    return [found[1] for sentence in of_one for found in _ALSO_CALLED.finditer(sentence)]


def _run_before(bracket: re.Match[str]) -> str:
    lead = " ".join(bracket.string[max(bracket.start() - 140, 0) : bracket.start()].split())
    return next((run[0] for run in RUN.finditer(lead) if run.end() >= len(lead) - 2), "")


def acronyms_defined(texts: Iterable[str]) -> dict[str, str]:
    """From "the Sheriffs' Law Enforcement Personnel Plan (SLEP)": the first name that spells each."""
    found: dict[str, str] = {}
    for text in texts:
        for defined in _DEFINED.finditer(text):
            short, run = defined[1], _run_before(defined)
            is_new = short not in found and short.lower() not in _HEADING_WORDS
            if run and is_new and (name := _spelling(short, run)):
                found[short] = name
    return found


def _spelling(short: str, run: str) -> str:
    """The tail of a run of capitalized words whose initials hold the acronym's letters."""
    words = run.split()
    letters = short.replace("Cal", "C").replace("&", "")
    pattern = re.compile(".*".join(letters[: max(2, len(letters) - 1)]))
    initials = [word[0].upper() for word in words]
    starts = [
        at for at in range(len(words)) if pattern.match("".join(initials[at:])) and words[at][0].isupper()
    ]
    proper = [name for name in titles_in(run) if run.rstrip("’'s").endswith(name.rstrip("’'s"))]
    if proper and (not starts or len(proper[0].split()) >= len(words) - starts[-1]):
        return proper[0]
    return " ".join(words[starts[-1] :]) if starts else ""
