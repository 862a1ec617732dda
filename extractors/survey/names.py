"""The names of plans, as a report prints them."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import takewhile

from actuarial.states import STATES
from extractors.text.labels import plain
from extractors.vocabulary.loading import read

_WORDS = read("reports.toml")["names"]
_ENDING = re.compile(rf"\b(?:{_WORDS['ending']})\b", re.IGNORECASE)
_NOT_IN_NAME = frozenset(_WORDS["not_in_name"].split("|"))
_COMMON = frozenset(_WORDS["common"].split("|"))
_JOINERS = frozenset(("of", "and", "for", "the", "&"))
_NAME_WORD = re.compile(r"[A-Z][A-Za-z’'./-]*")
_ACRONYM = re.compile(r"\((?:the )?[“\"]?([A-Z][A-Z&]{1,7})[”\"]?(?:\)|,| or)")
_STATE = re.compile(rf"\b(?:{'|'.join(sorted(STATES.values(), key=len, reverse=True))})\b".lower())
_CODES = {name.lower(): code for code, name in STATES.items()}
# "Plan A", "Component II", "PERS B"
DESIGNATOR = re.compile(
    r"\b(?:Plan|PLAN|Plans(?= \d/)|Component|COMPONENT|[A-Z]{1,4}RS) (\d/\d|[A-E1-4]|I{1,3}|IV)"
    r"(?![\w’'%.,/-]\w|\w)"
)
_ADDRESS = re.compile(r"\b([A-Z][a-z]+), ([A-Z]{2}) +\d{5}")


@lru_cache(8192)
def names_in(text: str) -> tuple[str, ...]:
    return tuple(name for name, _ in _find(" ".join(text.split())))


def _find(text: str) -> Iterator[tuple[str, int]]:
    """Each name with the place where it ends."""
    done = 0
    for ending in _ENDING.finditer(text):
        if not ending[0][0].isupper() or ending.start() < done:
            continue
        before = _run(text[max(done, ending.start() - 110) : ending.start()].split()[::-1])[::-1]
        if ending[0].isupper():  # the words before a name in capitals are another heading's
            before = [*takewhile(lambda word: word.isupper() or word in _JOINERS, before[::-1])][::-1]
        rest = text[ending.end() : ending.end() + 90]
        words = rest.split() if rest.startswith(" ") else []
        after = _run(words, last=True) if words and words[0].lower() in ("of", "for") else []
        done = ending.end() + len(" ".join(["", *after]))
        if before or after:
            yield " ".join([*before, ending[0], *after]), done


def _run(words: list[str], *, last: bool = False) -> list[str]:
    """The capitalized words at the start, with the small words between them."""
    run: list[str] = []
    for word in words[:12]:
        bare = word.rstrip(",.;:)") if last else word
        ends_sentence = not last and word.endswith(".") and len(word) > 4
        if (
            bare.lower() in _NOT_IN_NAME
            or ends_sentence
            or not (bare in _JOINERS or _NAME_WORD.fullmatch(bare))
        ):
            break
        if bare.lower() == "the" and run and not last and word[0] == "T" and not word.isupper():
            break
        run.append(bare)
        if bare != word or (last and _STATE.search(" ".join(run[-2:]).lower())):
            break
    while run and run[-1].lower() in _JOINERS:
        run.pop()
    return run


@lru_cache(8192)
def tokens(name: str) -> frozenset[str]:
    """The words that tell this name from others."""
    words = re.sub(r"(?<=\bfire) ?fighter|(?<=\bnon) ", "", plain(name)).split()
    return frozenset(word for word in words if len(word) > 1 and word.isalpha()) - _COMMON


def acronyms_in(texts: list[str]) -> dict[str, str]:
    """From "the State Teachers' Retirement System (STRS)"."""
    votes: dict[str, Counter[str]] = {}
    for text in texts:
        for found in _ACRONYM.finditer(text):
            lead = " ".join(text[max(found.start() - 130, 0) : found.start()].split())
            for name, end in _find(lead):
                if end >= len(lead) - 1:
                    votes.setdefault(found[1], Counter())[_trimmed_to(found[1], name)] += 1
    return {acronym: names.most_common(1)[0][0] for acronym, names in votes.items()}


def initials_of(name: str) -> set[str]:
    """With and without the place that follows "of"."""
    return {
        "".join(word[0] for word in part.split() if word.lower() not in _JOINERS)
        for part in (name, name.partition(" of ")[0])
    }


def _trimmed_to(acronym: str, name: str) -> str:
    """A heading or a list may run into the name. Where a tail of it spells the acronym, "the" starts it."""
    words = name.split()
    for start in range(1, len(words)):
        initials = "".join(word[0] for word in words[start:] if word.lower() not in _JOINERS)
        if words[start - 1].lower() == "the" and initials.startswith(acronym):
            return " ".join(words[start:])
    return name


def main_name(texts: list[str], flat: list[str]) -> str | None:
    """The name on the cover that the report uses most; else the name that its first pages use most."""
    opening = [text for text in texts if text.strip()][:12]
    for pages in (opening[:1], opening[:3], opening):
        names = Counter(name for text in pages for name in names_in(text) if tokens(name))
        if names:
            uses = {name: sum(name.lower() in page for page in flat) for name in names}
            best = max(names, key=lambda name: (uses[name], names[name], len(name)))
            fuller = [
                name for name in names if best.lower() in name.lower() and uses[name] >= 0.3 * uses[best]
            ]
            return tidy(max(fuller, key=len, default=best))
    return None


def tidy(name: str) -> str:
    """A name set in capitals gets its usual case back."""
    words = [
        word.lower()
        if word.lower() in _JOINERS
        else re.sub("(?<=[A-Z])[A-Z’']+", lambda tail: tail[0].lower(), word)
        for word in name.split()
    ]
    return " ".join(words) if name.isupper() and len(words) > 1 else name


def state_of(name: str, texts: list[str], flat: list[str]) -> str | None:
    """Actuaries print their own address too, so a mention counts for more the closer it is to the name."""
    if (named := _STATE.search(name.lower())) and not re.match(
        " (?:county|city|township)", name[named.end() :].lower()
    ):
        return _CODES[named[0]]
    votes: Counter[str] = Counter()
    own_words = tokens(name)
    for at, page in enumerate(flat[:12] + flat[12::5]):
        for found in _STATE.finditer(page):
            follows_place = (
                plain(page[max(found.start() - 20, 0) : found.start()]).rpartition(" ")[2] in own_words
            )
            is_law = page[found.end() :].startswith(
                (" statute", " revised", " code", " compiled", " general", " pension code")
            )
            is_address = page[found.end() : found.end() + 4].strip(" ,").isdigit()
            votes[_CODES[found[0]]] += (
                10 if follows_place else 5 if is_law else 0 if is_address else 1 + (at == 0)
            )
    for text in texts[:6]:
        for town, code in _ADDRESS.findall(text):
            votes[code] += 10 * (code in STATES and plain(town) in own_words)
    best = votes.most_common(1)
    return best[0][0] if best and best[0][1] > 1 else None


def without_state(words: frozenset[str], state: str | None) -> frozenset[str]:
    return words - tokens(STATES[state]) if state else words
