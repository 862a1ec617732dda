"""Takes a normal cost's qualifiers from an answer, where the report has words that support them."""

from functools import cached_property

from actuarial.fields import FIELDS
from extractors.choose.qualifiers import own_qualifiers
from extractors.propose.candidate import Candidate
from extractors.second_reader.judge.claims import Claim, Standing
from extractors.survey.overview import Overview
from extractors.text.labels import plain
from extractors.vocabulary.loading import compiled, read


class Qualifiers:
    def __init__(self, overview: Overview) -> None:
        self._pages = overview.pages

    def settle(self, shown: Candidate, printings: list[Candidate], claims: list[Claim]) -> None:
        """A cell's own label and sums come first, then a supported answer, then the built-in guess."""
        if not FIELDS[shown.field].qualified:
            return
        sound = [claim for claim in claims if claim.standing > Standing.DENIED]
        cells = [one.cell for one in (*printings, *(claim.candidate for claim in sound)) if one.cell]
        own = [own_qualifiers(cell) for cell in cells]
        for at, name in enumerate(("admin", "timing")):
            printed = {said[at] for said in own} - {None}
            answered = {getattr(claim.answer, name) for claim in sound} - {None}
            guess = getattr(shown, name)
            if len(printed) == 1:
                setattr(shown, name, guess or printed.pop())
            elif len(answered) == 1:
                (said,) = answered
                pages = {claim.candidate.page for claim in sound}
                if self._is_on_page(said, pages) or (guess is None and said in self._in_report):
                    setattr(shown, name, said)

    def _is_on_page(self, qualifier: str, pages: set[int]) -> bool:
        words = compiled(read("key_words.toml")["qualifiers"][qualifier]["page"])
        return any(words.search(plain(self._pages[page - 1].flat)) for page in pages)

    @cached_property
    def _in_report(self) -> set[str]:
        pages = [
            plain(page.flat) for page in self._pages if "normal cost" in page.flat or "expense" in page.flat
        ]
        return {
            qualifier
            for qualifier, words in read("key_words.toml")["qualifiers"].items()
            if any(map(compiled(words["report"]).search, pages))
        }
