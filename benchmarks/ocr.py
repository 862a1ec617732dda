"""Our OCR against Tesseract, on pages whose text is known: python -m benchmarks.ocr FOLDER_OF_PDFS"""

import re
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter

from extractors.pdf.ocr.cleaning import PIXELS_PER_POINT
from extractors.pdf.ocr.sheet import Sheet
from extractors.pdf.words import as_text

_FIGURE = re.compile(r"\d{1,3}(?:,\d{3})+|\d+\.\d+")
_SCANNER_DPI = 150


def _scans(folder: Path) -> Iterator[tuple[Image.Image, Counter[str]]]:
    """From each report one page of figures, as a poor scanner would give it: coarse, askew and noisy."""
    draw = np.random.default_rng(0)
    for path in sorted(folder.glob("*.pdf")):
        pages = (
            (page, _FIGURE.findall(page.get_textpage().get_text_range()))
            for page in pypdfium2.PdfDocument(path)
        )
        for page, figures in pages:
            if 40 <= len(figures) <= 200:
                picture = page.render(scale=_SCANNER_DPI / 72).to_pil().convert("L")
                picture = picture.rotate(draw.uniform(-1, 1), Image.Resampling.BICUBIC, fillcolor=255)
                pixels = np.asarray(picture.filter(ImageFilter.GaussianBlur(0.5))) + draw.normal(
                    0, 8, picture.size[::-1]
                )
                size = round(page.get_width() * PIXELS_PER_POINT), round(page.get_height() * PIXELS_PER_POINT)
                yield Image.fromarray(pixels.clip(0, 255).astype(np.uint8)).resize(size), Counter(figures)
                break


def _ours(picture: Image.Image) -> str:
    return as_text(Sheet(np.array(picture), PIXELS_PER_POINT).read())


def _tesseract(picture: Image.Image) -> str:
    with tempfile.NamedTemporaryFile(suffix=".png") as file:
        picture.save(file.name, compress_level=0)
        command = ["env", "OMP_THREAD_LIMIT=1", "tesseract", file.name, "-", "--psm", "6"]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def _cpu_seconds() -> float:
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


def main(folder: Path) -> None:
    scans = list(_scans(folder))
    printed = sum(figures.total() for _, figures in scans)
    print(f"{len(scans)} pages, {printed:,} figures")
    engines: dict[str, Callable[[Image.Image], str]] = {"PP-OCR": _ours, "Tesseract": _tesseract}
    for name, engine in engines.items():
        started = _cpu_seconds()
        read = [(Counter(_FIGURE.findall(engine(picture))), figures) for picture, figures in scans]
        right = sum((found & figures).total() for found, figures in read)
        wrong = sum((found - figures).total() for found, figures in read)
        each = (_cpu_seconds() - started) / len(scans)
        print(
            f"{name:<10} {right / printed:.1%} read right, {wrong / printed:.1%} misread, {each:.2f}"
            " CPU s a page"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
