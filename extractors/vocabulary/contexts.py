"""What a heading, label or note says of the figures that it governs."""

from functools import lru_cache

from extractors.text.dates import without_dates
from extractors.text.labels import plain, read_label
from extractors.vocabulary.loading import compiled, in_words, read

_CONTEXTS: dict[str, str] = read("contexts.toml")


@lru_cache(65536)
def says(context: str, text: str) -> bool:
    return in_words(_CONTEXTS[context]).search(plain(without_dates(text))) is not None


@lru_cache(16384)
def is_only(context: str, text: str) -> bool:
    return any(compiled(_CONTEXTS[context]).fullmatch(form) for form in read_label(text).forms)


def is_health(text: str) -> bool:
    """Of health benefits alone, or of health benefits added to pensions."""
    return says("health", text) and not says("health_left_out", text)


@lru_cache(8192)
def is_group(text: str) -> bool:
    """Such as "General Employees" or "State and School Division": nothing but the name of some members."""
    group, filler = _CONTEXTS["group"], _CONTEXTS["group_filler"]
    pattern = compiled(f"(?:{filler} )*{group}(?: (?:{group}|{filler}))*")
    return any(pattern.fullmatch(form) for form in read_label(text).forms)
