"""What a heading opens, judged by its words and by what follows it: pensions, health or other matters."""

from collections.abc import Sequence

from extractors.outline.model import Topic
from extractors.outline.passages import Passage
from extractors.survey.names import names_in
from extractors.text.dates import DATE
from extractors.vocabulary.contexts import is_health, says
from extractors.vocabulary.loading import patterns

_TOPIC = patterns("outline.toml", "topic")
_LOOK_AHEAD = 900  # characters


def topic_of_heading(heading: Passage, names_plan: bool, ahead: Sequence[Passage], current: Topic) -> Topic:
    text = heading.lower
    of_pensions = bool(_TOPIC["pension"].search(text))
    if "pension" in text and not (names_plan or names_in(heading.text) or _is_of_other_benefits(text)):
        return "pension"
    if names_plan or of_pensions:
        # A retirement system heads the notes on its health plan too.
        after = " ".join(one.lower for one in ahead)[:_LOOK_AHEAD]
        health = len(_TOPIC["health_only"].findall(f"{text} {after}"))
        if health > len(_TOPIC["pension_only"].findall(f"{text} {after}")):
            return "health"
        if _TOPIC["savings"].search(text) and "defined benefit" not in text:
            return "other"
        is_of_health = is_health(heading.text) and "pension" not in text and not names_plan
        is_unsure = current != "pension" and not of_pensions and not _TOPIC["pension"].search(after)
        if current == "other" and text.endswith(" plan") and "funding progress" in after:
            is_unsure = bool(_TOPIC["health_name"].search(after))
        return "health" if is_of_health else current if is_unsure else "pension"
    if heading.follows == "table" and heading.precedes == "table":
        return current
    if _TOPIC["health"].search(text) and "subsidy" not in text:
        return "health"
    return "other" if _TOPIC["savings"].search(text) or says("other_note", text) else current


def _is_of_other_benefits(text: str) -> bool:
    return any(_TOPIC[name].search(text) for name in ("health", "health_only", "health_name", "savings"))


def up_to_next_schedule(ahead: list[Passage]) -> list[Passage]:
    """A schedule by year ends its heading's reach. One by item may have headings among its rows."""
    for at, passage in enumerate(ahead, 1):
        is_next_topic = passage.kind == "heading" and _TOPIC["health_only"].search(passage.lower)
        if (
            is_next_topic
            and any(line.entries for one in ahead[:at] for line in one.lines)
            and passage.text.isupper()
        ):
            return ahead[: at - 1]
        if sum(bool(line.entries and DATE.fullmatch(line.text)) for line in passage.lines) > 1:
            return ahead[:at]
    return ahead
