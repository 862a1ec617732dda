"""The plans that a government's notes introduce, in a heading or in a sentence on their type."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise, product, takewhile

from extractors.outline.drafts import Draft
from extractors.outline.passages import Passage
from extractors.outline.plan_names import PlanNames, Words
from extractors.survey.names import names_in
from extractors.survey.short_names import titles_in
from extractors.vocabulary.contexts import is_group, is_health, says
from extractors.vocabulary.loading import patterns

_TOPIC, _TYPES = patterns("outline.toml", "topic"), patterns("outline.toml", "types")
_FOLLOWING = re.compile(r"following cost[- ]sharing.{0,50} pension plans")
_RUN_IN = re.compile(r"(?:\d\. )?([^.:(]{10,70}?)(?: \(.*?\))?(?:[.:]| [-–—]) ")
_OTHERS = re.compile(r"(?:not (?:covered|eligible|participat|members)|other than|except|in lieu)[^:]*")


def headed_plans(passages: Sequence[Passage], names: PlanNames) -> set[Words]:
    """However it is worded, a heading names a plan if it opens one's description and heads a table too."""
    headings = Counter(
        names.words(one.text) for one in passages if one.kind == "heading" and one.precedes == "table"
    )
    found = set()
    for at, heading in enumerate(passages):
        words = names.words(heading.text) if heading.kind == "heading" and not heading.is_running else None
        if (
            words
            and headings[words]
            and not (_TOPIC["savings"].search(heading.lower) or is_health(heading.text))
        ):
            after = (
                one for one in passages[at + 1 : at + 4] if one.kind != "heading" or names.words(one.text)
            )
            said = next(after, heading).lower[:400]
            if "pension" in said and any(pattern.search(said) for pattern in _TYPES.values()):
                found.add(words)
    return found


def described_plans(passages: Sequence[Passage], names: PlanNames) -> Iterator[Draft]:
    """Plans named in a heading, or in a sentence that says what kind of plan they are."""
    text = " ".join(passage.lower for passage in passages)
    found: dict[str, bool] = defaultdict(bool)
    typed: set[str] = set()
    agents: set[str] = set()
    in_full = dict(_cut_short(passages))
    for passage, after in pairwise((*passages, *passages[-1:])):
        if passage.kind == "heading":
            for name in _plans_named(passage.text, names, ""):
                found[name] |= False
                typed |= {name} if _TYPES["single"].search(after.sentences[0].lower()) else set()
        for sentence in passage.sentences if passage.kind == "paragraph" else ():
            lower = sentence.lower()
            is_typed = any(pattern.search(lower) for pattern in _TYPES.values())
            if (is_typed and not _TOPIC["savings"].search(lower)) or "defined benefit" in lower:
                is_shared = [kind for kind, pattern in _TYPES.items() if pattern.search(lower)] == [
                    "cost_sharing"
                ]
                for name in _plans_named(_OTHERS.sub("", sentence), names, lower):
                    short = [short for short, full in names.acronyms.items() if full == name]
                    is_introduced = is_typed and (is_shared or sentence.find(name) < 5)
                    if (
                        short
                        or is_introduced
                        or name in names.nicknames.values()
                        or text.count(name.lower()) > 1
                    ):
                        full = in_full.get(name, name)
                        found[full] |= is_shared
                        typed |= {full} if is_typed else set()
                        agents |= {full} if _TYPES["agent"].search(lower) else set()
    for _, name in listed_plans(passages):
        found[name] = True
    headings = {one.text for one in passages if one.kind == "heading"}
    for at, (name, is_shared) in enumerate(found.items()):
        yield Draft(
            f"described {at}",
            [name],
            is_cost_sharing=is_shared,
            is_agent=name in agents,
            is_typed=name in typed,
            is_headed=name in headings,
        )


def _cut_short(passages: Sequence[Passage]) -> Iterator[tuple[str, str]]:
    """Under "Teachers' Retirement System of Ohio", the first sentence may leave out the state."""
    for heading, paragraph in pairwise(passages):
        if heading.kind == "heading" and paragraph.kind == "paragraph":
            opening = " ".join(paragraph.sentences[:2])
            for full, short in product(names_in(heading.text), names_in(opening)):
                if full.startswith(f"{short} of "):
                    yield short, full


def listed_plans(passages: Sequence[Passage]) -> Iterator[tuple[str, str]]:
    """A sentence on "the following cost-sharing plans", with each name that opens a paragraph under it."""
    for at, passage in enumerate(passages):
        for sentence in filter(_FOLLOWING.search, passage.sentences if passage.kind == "paragraph" else ()):
            below = (one for one in passages[at + 1 :] if not one.is_run_in)
            for item in takewhile(lambda one: one.kind == "paragraph", below):
                name = _RUN_IN.match(item.text)
                if name and name[1] in titles_in(name[1]) and not is_health(name[1]):
                    yield sentence, name[1]


def _plans_named(text: str, names: PlanNames, sentence: str) -> Iterator[str]:
    if sentence and "pension" not in sentence and _TOPIC["health"].search(sentence):
        return
    spelled = [names.acronyms[short] for short in names.acronyms_in(text)]
    introduced = (*names.nicknames.values(), *spelled) if sentence else ()
    titles = [title for title in titles_in(text) if title in introduced]
    titles += [text] * (not sentence and text.endswith(" Plan") and is_group(text))
    for name in dict.fromkeys((*names_in(text), *spelled, *titles)):
        lower = name.lower()
        is_other = (
            says("other_fund", name) or _TOPIC["not_a_plan"].search(lower) or _TOPIC["savings"].search(lower)
        )
        # A health subsidy paid in cash is accounted for as a pension.
        is_pension = "subsidy" in lower and "defined benefit pension" in sentence
        is_plan = (
            (names_in(name) or is_group(name) or name in titles)
            and not (is_health(name) or names.other_in(name))
            and not lower.endswith("s")
        )
        if names.words(name) and not is_other and (is_plan or is_pension):
            yield name
