"""A table that states no scale takes that of the sentence which leads to it."""

from collections.abc import Iterable

from extractors.outline.model import Outline
from extractors.propose.candidate import Candidate
from extractors.tables.model import Table
from extractors.text.scales import find_scale


def take_led_scales(candidates: Iterable[Candidate], outline: Outline) -> None:
    scales: dict[Table, float | None] = {}
    for one in candidates:
        if one.table and one.is_money and not (one.scale_is_stated or one.rejected):
            if one.table not in scales:
                scales[one.table] = _led_scale(one.table, outline)
            if scale := scales[one.table]:
                one.scale, one.scale_is_stated = scale, True


def _led_scale(table: Table, outline: Outline) -> float | None:
    above = [one for one in outline.passages if one.page == table.page and one.line < table.top]
    for passage in reversed(above):
        if passage.kind == "paragraph":
            return find_scale(passage.sentences[-1]) if passage.text.endswith(":") else None
        if any(line.entries for line in passage.lines[: table.top - passage.line]):
            break
    return None
