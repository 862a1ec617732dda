"""The extractor's version. A report is read again when it changes."""

import hashlib
from pathlib import Path


def _fingerprint(package: Path) -> str:
    """Of the code and the vocabulary, so that nobody has to remember to raise a number."""
    digest = hashlib.sha256()
    for path in sorted(package.rglob("*"), key=lambda path: path.as_posix()):
        if path.suffix in (".py", ".toml"):
            digest.update(path.relative_to(package).as_posix().encode())
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


VERSION = _fingerprint(Path(__file__).parent)
