"""A page that trips the reader costs only that page."""

from collections.abc import Iterator
from contextlib import contextmanager

SLIPS = (ArithmeticError, AssertionError, AttributeError, LookupError, TypeError, ValueError)


@contextmanager
def spared(page: int, notices: list[str]) -> Iterator[None]:
    try:
        yield
    except SLIPS as error:
        notices.append(f"Page {page} was not fully read, as the extractor failed on it: {error!r}.")
