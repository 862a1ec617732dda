"""Makes a picture of a page black on white, level and free of rules."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Image = NDArray[Any]  # 8-bit gray
Blobs = NDArray[Any]  # left, top, width, height and area of each connected patch of ink

PIXELS_PER_POINT = 3.0


def _kernel(width: float, height: float) -> Image:
    """Sides in points. They come out odd, since an even kernel shifts the picture."""
    return np.ones((int(height * PIXELS_PER_POINT) | 1, int(width * PIXELS_PER_POINT) | 1), np.uint8)


def ink_of(image: Image) -> Image:
    return (image < 170).view(np.uint8)


def blobs_of(ink: Image) -> Blobs:
    return np.asarray(cv2.connectedComponentsWithStatsWithAlgorithm(ink, 8, cv2.CV_32S, cv2.CCL_BBDT)[2][1:])


def letters_among(blobs: Blobs) -> Blobs:
    longer, shorter = blobs[:, 2:4].max(axis=1), blobs[:, 2:4].min(axis=1)
    return np.asarray(
        blobs[(longer >= 2.5 * PIXELS_PER_POINT) & (longer < 30 * PIXELS_PER_POINT) & (shorter > 2)]
    )


def black_on_white(image: Image) -> Image:
    """Turns headings that are white on a dark band, and lifts shading and gray paper."""
    image = image.copy()
    solid = cv2.morphologyEx((image < 150).view(np.uint8), cv2.MORPH_OPEN, _kernel(1.5, 1.5))
    for left, top, width, height, area in blobs_of(solid[::2, ::2].copy()) * (2, 2, 2, 2, 4):
        if height > 8 * PIXELS_PER_POINT and width > 24 * PIXELS_PER_POINT and area > 0.55 * width * height:
            band = image[max(top - 1, 0) : top + height + 1, max(left - 1, 0) : left + width + 1]
            band[:] = 255 - band
            band[:3] = band[-3:] = band[:, :3] = band[:, -3:] = np.median(band)
    paper = cv2.morphologyEx(cv2.blur(image, (3, 3)), cv2.MORPH_CLOSE, _kernel(6, 6))
    return cv2.divide(image, paper, scale=255)


def lies_sideways(image: Image) -> bool:
    """Letters are closer to their neighbours in the line than to those in the next line."""
    ink = ink_of(image)
    across, down = (cv2.connectedComponents(cv2.dilate(ink, _kernel(*k)))[0] for k in ((2, 0), (0, 2)))
    return down < 0.8 * across


def skew_of(letters: Blobs) -> float:
    """The slope, in degrees, at which the letters' feet line up best."""
    x, y = letters[:, 0] + letters[:, 2] / 2, letters[:, 1] + letters[:, 3]

    def sharpness(degrees: float) -> float:
        feet = y - x * np.tan(np.radians(degrees))
        counts = np.convolve(np.bincount(np.rint(feet - feet.min()).astype(int)), (1, 2, 1))
        return float(counts @ counts)

    best = max(np.linspace(-5, 5, 201).tolist(), key=sharpness)
    return round(best, 2) if sharpness(best) > 1.05 * sharpness(0) else 0.0


def levelled(image: Image, skew: float) -> Image:
    if not skew:
        return image
    height, width = image.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), skew, 1)
    return cv2.warpAffine(image, matrix, (width, height), flags=cv2.INTER_CUBIC, borderValue=(255,))


def without_rules(image: Image) -> Image:
    faint = (image < 200).view(np.uint8)
    across, down = (cv2.morphologyEx(faint, cv2.MORPH_OPEN, _kernel(*k)) for k in ((22, 0), (0, 22)))
    return np.where(cv2.dilate(np.maximum(across, down), np.ones((3, 3), np.uint8)), np.uint8(255), image)
