"""One picture of a page, turned upright, from which some or all phrases can be read."""

from dataclasses import replace

import numpy as np

from extractors.pdf.lines import arrange
from extractors.pdf.ocr import cleaning
from extractors.pdf.ocr.cleaning import PIXELS_PER_POINT, Image
from extractors.pdf.ocr.engine import confidence, has_doubtful_figure, recognizer
from extractors.pdf.ocr.phrases import Phrase, find_phrases
from extractors.pdf.ocr.spelling import CAPITAL, mend, spell
from extractors.pdf.words import DESCENT, Word

_SKIM_LENGTH = 260  # in heights of a capital: about four full lines
_SKIM_PHRASE = 45
_SECOND_OPINIONS = 50  # a page; the larger model costs five times as much


class Sheet:
    def __init__(self, picture: Image, scale: float = PIXELS_PER_POINT) -> None:
        self._scale = scale
        image = cleaning.black_on_white(picture)
        self.turn = 90 if cleaning.lies_sideways(image) else 0  # degrees clockwise
        image = np.ascontiguousarray(np.rot90(image, -self.turn // 90))
        letters = cleaning.letters_among(cleaning.blobs_of(cleaning.ink_of(image)))
        self.skew = cleaning.skew_of(letters) if len(letters) >= 30 else 0.0
        self._image = cleaning.without_rules(cleaning.levelled(image, self.skew))
        self._phrases = find_phrases(self._image)
        if self._is_upside_down():
            self.turn += 180
            self._image = np.ascontiguousarray(self._image[::-1, ::-1])
            self._phrases = find_phrases(self._image)

    def skim(self) -> list[Word]:
        """The heading, and phrases spread over the rest: enough to tell what the page is about."""
        wordy = [phrase for phrase in self._phrases if _length(phrase) > 9 or phrase.baseline < self._fold]
        wordy = [_shortened(phrase, _SKIM_PHRASE) for phrase in wordy if not phrase.is_dash]
        heading, rest = wordy[:4], wordy[4:]
        every = 1 + int(sum(map(_length, rest)) / _SKIM_LENGTH)
        return self._words(heading + rest[::every], second_opinions=0)

    def read(self) -> list[Word]:
        return self._words(self._phrases, second_opinions=_SECOND_OPINIONS)

    @property
    def _fold(self) -> float:
        return float(self._image.shape[0] / 6)

    def _words(self, phrases: list[Phrase], *, second_opinions: int) -> list[Word]:
        words = []
        for phrase in phrases:
            if phrase.is_dash:
                size = phrase.height / CAPITAL
                bottom = phrase.baseline + DESCENT * size
                words.append(Word("-", phrase.left, bottom - size, phrase.right, bottom, size, from_ocr=True))
                continue
            picture = phrase.window(self._image)[0]
            letters = recognizer("tiny").read(picture)
            if second_opinions and has_doubtful_figure(letters):
                letters = max(recognizer("small").read(picture), letters, key=confidence)
                second_opinions -= 1
            if confidence(letters) > 0.6:  # else a logo, a signature or noise
                words += spell(phrase, self._image, letters)
        mend(words)
        for word in words:
            word.x0, word.top, word.x1, word.bottom = (round(edge / self._scale, 2) for edge in word.box)
            word.size = round(word.size / self._scale, 2)
        return arrange(words)

    def _is_upside_down(self) -> bool:
        longest = sorted(self._phrases, key=lambda phrase: len(phrase.blobs))[-12::3]
        pictures = [_shortened(phrase, 14).window(self._image)[0] for phrase in longest]
        if not pictures or (as_it_is := _legibility(pictures)) > 0.93:
            return False
        return _legibility([picture[::-1, ::-1] for picture in pictures]) > as_it_is + 0.05


def _legibility(pictures: list[Image]) -> float:
    return sum(confidence(recognizer("tiny").read(picture)) for picture in pictures) / len(pictures)


def _length(phrase: Phrase) -> float:
    return (phrase.right - phrase.left) / phrase.height


def _shortened(phrase: Phrase, length: float) -> Phrase:
    return replace(phrase, right=min(phrase.right, round(phrase.left + length * phrase.height)))
