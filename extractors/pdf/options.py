"""How a PDF is read, and how much of the machine one file may take."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from pathlib import Path

from platformdirs import user_cache_path

from actuarial.errors import InputError, UsageError
from extractors.advice import Advice


class LimitError(InputError):
    """The file may be sound, but it takes more than a limit allows."""

    @classmethod
    def past(cls, found: str, limit: str, allowed: float) -> "LimitError":
        return cls(f"{found}, past the limit {limit} = {allowed:g}")


@dataclass(frozen=True, slots=True)
class Limits:
    """Well above real reports, which reach 100 MB and 1,000 pages."""

    file_megabytes: float = 500
    pages: int = 5000
    page_inches: float = 100  # the longer side
    seconds: float = 3600  # on the clock, for the whole file
    page_seconds: float = 60  # of processor time, without getting on to another page
    memory_megabytes: float = 3000

    def __post_init__(self) -> None:
        for limit in fields(self):
            if not getattr(self, limit.name) > 0:
                raise UsageError(f"the limit {limit.name} must be above zero")


def default_cache() -> Path:
    return Path(os.environ.get("PENSIONPANEL_CACHE") or user_cache_path("pensionpanel"))


@dataclass(frozen=True, slots=True)
class ReadOptions:
    ocr: bool = True
    cache: Path | None = field(default_factory=default_cache)  # for OCR results; None keeps nothing
    limits: Limits = field(default_factory=Limits)
    on_page: Callable[[int], None] | None = None  # told of each page as it is loaded
    advice: Advice = field(default_factory=Advice)  # about the one report that is being read
