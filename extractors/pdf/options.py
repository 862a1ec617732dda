"""How a PDF is read, and how much of the machine one file may take."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from platformdirs import user_cache_path


@dataclass(frozen=True, slots=True)
class Limits:
    """Well above real reports, which reach 100 MB and 1,000 pages."""

    file_megabytes: float = 500
    pages: int = 5000
    page_inches: float = 100  # the longer side
    seconds: float = 3600  # for the whole file
    page_seconds: float = 120  # without getting past one page
    memory_megabytes: float = 3000


def default_cache() -> Path:
    return Path(os.environ.get("PENSIONPANEL_CACHE") or user_cache_path("pensionpanel"))


@dataclass(frozen=True, slots=True)
class ReadOptions:
    ocr: bool = True
    cache: Path | None = field(default_factory=default_cache)  # for OCR results; None keeps nothing
    limits: Limits = field(default_factory=Limits)
