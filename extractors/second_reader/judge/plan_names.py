"""The readers' own names for plans, held against the report's headings and the outline's names."""

import re
from collections.abc import Iterable
from itertools import chain, count

from actuarial.states import STATES
from extractors.outline.model import Outline
from extractors.outline.plan_names import NOT_PENSIONS, OWN, WEAK
from extractors.propose.candidate import Candidate
from extractors.survey.names import tokens
from extractors.vocabulary.contexts import is_health, says

Words = frozenset[str]

_ASIDE = re.compile(r"\([^()]*\)")
_TOGETHER = re.compile(r"\ball (?:\w+ )?(?:plans|divisions|funds|systems)\b|(?:combined|total)\)?$", re.I)
_HEAD_OF_PAGE = 200  # characters; a word that heads most pages is the issuer's, and tells no plan apart
_MOST_OTHER_WORDS = 2  # in a heading, beside those of the plan's name


class ReadersNames:
    def __init__(self, names: Iterable[str], outline: Outline) -> None:
        self._outline = outline
        self.words = {name: self._telling(name) for name in names}
        heads = [page.flat[:_HEAD_OF_PAGE] for page in outline.overview.pages]
        self._everywhere = {
            word
            for word in frozenset().union(*self.words.values())
            if sum(word in head for head in heads) > max(0.7 * len(heads), 3)
        }

    def _telling(self, text: str) -> Words:
        return self._outline.names.words(text) - WEAK - OWN

    def heading_of(self, own: Candidate) -> str | None:
        """The plan that the nearest heading to name any singles out."""
        for text in own.scopes:
            said = self._telling(text) - self._everywhere
            shared = {name: said & words for name, words in self.words.items() if said & words}
            if not shared or len(said.difference(*shared.values())) > _MOST_OTHER_WORDS:
                continue
            fullest = [name for name, words in shared.items() if all(words >= one for one in shared.values())]
            exact = [name for name in fullest if self.words[name] - self._everywhere == said]
            named = fullest if len(fullest) == 1 else exact
            is_one = len({self.words[name] for name in named}) == 1
            return named[0] if is_one and not says("whole", own.scopes[0]) else None
        return None

    def are_alike(self, one: str, other: str) -> bool:
        return self.words[one] == self.words[other]

    def likeness(self, name: str, key: str) -> float:
        """To a plan of the outline, from 0 to 1."""
        outline = self._outline
        plan = outline.plans[key]
        if outline.names.in_heading(name) == (key,) or name.lower() == plan.name.lower():
            return 1.0
        if any(short in re.findall(r"\w+", name) for short in plan.short_names) and len(name.split()) < 3:
            return 1.0
        common = self._telling(outline.overview.name) if len(outline.plans) > 1 else frozenset()
        theirs = self._telling(plan.name) - common
        forms = {self.words[name] - common, self._telling(_ASIDE.sub("", name)) - common}
        return max(_overlap(ours, theirs) for ours in forms)

    def is_printed(self, name: str) -> bool:
        """Some page has most of its telling words."""
        stems = [word[:6].rstrip("y") for word in self.words[name] if word[0] != "#"]
        pages = (page.flat for page in self._outline.overview.pages)
        return any(sum(stem in page for stem in stems) >= 0.66 * len(stems) for page in pages)

    def is_of_state(self, name: str) -> bool:
        state = self._outline.overview.state
        return state is not None and STATES[state] in name

    def is_of_the_system(self, name: str) -> bool:
        """It says no more than the name on the report's cover, or that it is all the plans together."""
        own = self._telling(f"{self._outline.overview.name} (all plans combined)")
        return self.words[name] <= own or bool(_TOGETHER.search(name))

    def in_full(self, name: str) -> str:
        """So that it means something outside its report, and is no other plan's there."""
        issuer = self._outline.overview.name
        is_placed = bool(tokens(name) & tokens(issuer)) or self.is_of_state(name) or not issuer
        full = name if is_placed else f"{issuer}: {name}"
        taken = {plan.name for plan in self._outline.plans.values()}
        return next(one for one in chain([full], (f"{full} ({n})" for n in count(2))) if one not in taken)

    def pays_pensions(self, name: str) -> bool:
        is_other = is_health(name) or says("other_fund", name)
        return not is_other and self.words[name].isdisjoint(NOT_PENSIONS - {"supplemental"})


def _overlap(ours: Words, theirs: Words) -> float:
    marks = [{word for word in words if word[0] == "#"} for words in (ours, theirs)]
    if all(marks) and marks[0] != marks[1]:  # Plan A is not Plan B
        return 0.0
    return len(ours & theirs) / len(ours | theirs) if ours or theirs else 0.75
