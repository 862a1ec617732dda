"""Finds the runs of letters on a clean page. Unlike a trained detector, it keeps lone digits and dashes."""

from dataclasses import dataclass, replace

import cv2
import numpy as np

from extractors.pdf.ocr.cleaning import PIXELS_PER_POINT, Blobs, Image, blobs_of, ink_of, letters_among


@dataclass(frozen=True, slots=True)
class Phrase:
    """In pixels."""

    left: int
    right: int
    baseline: float
    height: float  # of its capitals and digits
    blobs: Blobs  # from left to right
    is_dash: bool = False

    def window(self, image: Image) -> tuple[Image, int]:
        """Its picture, with room for a point or comma at either end, and where that starts."""
        left = max(round(self.left - 0.55 * self.height), 0)
        top = max(round(self.baseline - 1.3 * self.height), 0)
        bottom = round(self.baseline + 0.4 * self.height)
        return image[top:bottom, left : round(self.right + 0.55 * self.height)], left


def find_phrases(image: Image) -> list[Phrase]:
    """From the top of the page down."""
    blobs = blobs_of(ink_of(image))
    if not len(letters := letters_among(blobs)):
        return []
    usual = float(np.percentile(letters[:, 3], 70))
    width, height = blobs[:, 2], blobs[:, 3]
    tall = (height >= min(0.5 * usual, 2.8 * PIXELS_PER_POINT)) & (height < 40 * PIXELS_PER_POINT)
    dashes = ~tall & (width >= 1.6 * height) & (width > 0.25 * usual) & (width < 1.8 * usual)
    blobs, tall = blobs[tall | dashes], tall[tall | dashes]

    # Only the middle of each letter is smeared, so that a descender does not tie two lines together.
    cores = np.zeros_like(image)
    middles = blobs[:, :2] + blobs[:, 2:4] // 2
    for (left, _, wide, high, _), (_, y), is_tall in zip(blobs.tolist(), middles.tolist(), tall, strict=True):
        reach, half = round(0.55 * max(min(high, 2 * usual), usual)), round(0.22 * high) if is_tall else 1
        cores[max(y - half, 0) : y + half + 1, max(left - reach, 0) : left + wide + reach] = 1
    labels = cv2.connectedComponents(cores, connectivity=4)[1][middles[:, 1], middles[:, 0]]

    order = np.lexsort((blobs[:, 0], labels))
    groups = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
    phrases = [_phrase(blobs[group], tall[group], usual) for group in groups if len(group)]
    whole = _without_crumbs([phrase for phrase in phrases if phrase], usual)
    return sorted(whole, key=lambda phrase: (phrase.baseline, phrase.left))


def _without_crumbs(phrases: list[Phrase], usual: float) -> list[Phrase]:
    """Long commas and footnote marks join the phrase that they sit in. Specks and scraps of rules go."""
    if not phrases:
        return []
    left, right, base, height, dash = np.array(
        [(phrase.left, phrase.right, phrase.baseline, phrase.height, phrase.is_dash) for phrase in phrases]
    ).T
    kept = dict(enumerate(phrases))
    for index, crumb in enumerate(phrases):
        if len(crumb.blobs) > 3 or (crumb.height > 1.5 * usual and not crumb.is_dash):
            continue
        tall = crumb.blobs[:, 3].max()
        middle = crumb.blobs[0, 1] + tall / 2
        level = (dash == 0) & (base - 1.3 * height < middle) & (middle < base + 0.4 * height)
        around = (left - 0.3 * height <= crumb.left) & (crumb.left < right + 0.4 * height)
        hosts = [
            host for host in np.flatnonzero(level & around & (tall < 0.8 * height)).tolist() if host in kept
        ]
        if hosts:
            host = kept[hosts[0]]
            blobs = np.vstack([host.blobs, crumb.blobs])
            kept[hosts[0]] = replace(
                host, right=max(host.right, crumb.right), blobs=blobs[blobs[:, 0].argsort()]
            )
        in_a_line = (level & (abs(base - crumb.baseline) < 0.3 * usual)).any()
        if hosts or not in_a_line or crumb.height < 0.5 * usual:
            del kept[index]
    return list(kept.values())


def _phrase(blobs: Blobs, tall: Blobs, usual: float) -> Phrase | None:
    left, right = int(blobs[0, 0]), int((blobs[:, 0] + blobs[:, 2]).max())
    if not tall.any():
        baseline = float(blobs[0, 1] + blobs[0, 3] / 2 + 0.38 * usual)
        return Phrase(left, right, baseline, usual, blobs, is_dash=True) if len(blobs) <= 2 else None
    letters = blobs[tall]
    letters = letters[letters[:, 3] >= 0.6 * np.median(letters[:, 3])]
    feet, heads = np.sort(letters[:, 1] + letters[:, 3]), np.sort(letters[:, 1])
    baseline = float(feet[(len(feet) - 1) // 2])
    if len(feet) <= 4:  # brackets and dollar signs hang below the line, and may be most of a short figure
        baseline = float(feet[feet >= baseline - 0.3 * usual][0])
    height = baseline - float(heads[len(heads) // 8])
    return Phrase(left, right, baseline, height, blobs) if height >= 2.5 * PIXELS_PER_POINT else None
