"""Zip files whose bytes depend only on what is put in them."""

from datetime import datetime
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

FIXED_TIME = datetime(2000, 1, 1)  # formats that insist on a time stamp get one that never changes


class TimelessZip(ZipFile):
    def __init__(self, path: Path) -> None:
        super().__init__(path, "w", ZIP_DEFLATED)

    def open(self, name: str | ZipInfo, *arguments: Any, **options: Any) -> IO[bytes]:
        if isinstance(name, ZipInfo):  # as it is when `write` and `writestr` call
            name.date_time, name.compress_type = FIXED_TIME.timetuple()[:6], ZIP_DEFLATED
            name.external_attr = 0o644 << 16
        return super().open(name, *arguments, **options)
