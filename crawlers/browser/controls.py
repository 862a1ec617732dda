"""Which of a page's buttons and drop-down lists are worth trying, and when one counts as tried."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from crawlers.anchors import is_address
from crawlers.wording import (
    ACTION,
    CONFIRM,
    DECOY,
    FETCH,
    ONWARD,
    REPORT,
    SHELF,
    STORE,
    YEAR,
    YEAR_LIST,
    words,
)

_LONGEST_LABEL = 150

Button = tuple[str, str, bool]  # its label, its row, and whether it stands beside a drop-down list
Picker = tuple[int, Sequence[tuple[str, str]]]  # the chosen option, and each option's label and value


class Purpose(IntEnum):
    """In the order of trying: what is on show is taken before anything that would replace it."""

    FETCH = 0
    ONWARD = 1
    YEAR = 2
    TOPIC = 3
    OPTION = 4
    YEAR_LIST = 5  # opens a drop-down list that scripts draw


class Shown(NamedTuple):
    """The labels of the tabs or folders last opened."""

    topic: str = ""
    year: str = ""


@dataclass(frozen=True, slots=True)
class Control:
    purpose: Purpose
    label: str
    words: str  # all that says what it gives. Equal words are the same control, also after a postback
    frame: int
    index: int
    option: int | None = None

    @property
    def order(self) -> tuple[int, int]:
        """The last list runs through its options first, like the last wheel of a counter."""
        return self.purpose, 0 if self.option is None else -self.index


def controls_of(
    frame: int, buttons: Sequence[Button], pickers: Sequence[Picker], shown: Shown
) -> Iterator[Control]:
    chosen: list[str] = []
    for index, (current, options) in enumerate(pickers):
        worth = [
            at for at, (label, value) in enumerate(options) if _is_choice(label) and not is_address(value)
        ]
        for at in worth:
            if at != current:
                said = " ".join([shown.topic, *chosen, options[at][0]]).strip()
                yield Control(Purpose.OPTION, options[at][0], said, frame, index, at)
        if worth:
            chosen.append(options[current][0] if current >= 0 else "")
    alike: Counter[str] = Counter()
    labels_in_row = Counter(row for _, row in {(label, row) for label, row, _ in buttons})
    for index, (label, row, is_beside_picker) in enumerate(buttons):
        purpose = _purpose(label, row, is_beside_picker and bool(chosen))
        if purpose is not None:
            row = "" if purpose is Purpose.ONWARD else row  # a pager's row changes from page to page
            own = row if label in row and labels_in_row[row] == 1 else f"{row} {label}"
            alike[own] += 1
            number = f"({alike[own]})" if alike[own] > 1 else ""
            said = " ".join([*_context(purpose, own, shown, chosen), own, number])
            yield Control(purpose, label, " ".join(said.split()), frame, index)


def _context(purpose: Purpose, own: str, shown: Shown, chosen: list[str]) -> list[str]:
    """What a control's own words leave open: "Download" gives another file under each year."""
    has_topic = purpose is Purpose.TOPIC or bool(REPORT.search(words(own)))
    has_year = bool(YEAR.search(words(own)))
    if has_topic and has_year:
        return []
    return ["" if has_topic else shown.topic, "" if has_year else shown.year, *chosen]


def _is_choice(label: str) -> bool:
    own = words(label)
    return bool(REPORT.search(own) or ((YEAR.search(own) or SHELF.search(own)) and not DECOY.search(own)))


def _purpose(label: str, row: str, is_beside_picker: bool) -> Purpose | None:
    """None for anything that is not plainly a way to reports: a button may send a message or sign up."""
    own, around = words(label), words(f"{label} {row}")
    is_shelf = SHELF.search(own) and not YEAR.search(own)
    is_decoy = DECOY.search(around) and not (REPORT.search(around) or is_shelf)
    if len(label) > _LONGEST_LABEL or ACTION.search(own) or is_decoy:
        return None
    if ONWARD.fullmatch(own) or label in (">", "›", "»", "...", "…"):
        return Purpose.ONWARD
    if YEAR_LIST.fullmatch(own):
        return Purpose.YEAR_LIST
    if FETCH.match(own) or (is_beside_picker and CONFIRM.match(own)):
        return Purpose.FETCH
    if YEAR.search(own):
        return Purpose.FETCH if REPORT.search(around) else Purpose.YEAR
    if REPORT.search(own) or SHELF.search(own) or STORE.search(own):
        return Purpose.FETCH if YEAR.search(around) else Purpose.TOPIC
    return Purpose.FETCH if not own and REPORT.search(around) else None  # an icon
