"""Picks one reading for each field and date, and accepts it only on evidence."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from actuarial.fields import FIELDS, display
from actuarial.wording import spans
from extractors.choose.identities import NET_LIABILITY, SOLVENCY, UNFUNDED, Sum, adds_up, by_closing_date
from extractors.choose.readings import Reading, Slot
from extractors.propose.candidate import Candidate
from extractors.tables.footing import foots
from extractors.vocabulary.loading import read

_VARIANTS: dict[str, float] = read("schedules.toml")["variants_within"]
_TABLE_CONFIRMED = "other figures of its table are confirmed"
_CLEAR_LEAD = 2.0  # points of score by which a reading must beat one that contradicts it
_SAME = 0.001  # figures this close differ only by rounding or a trifling restatement


@dataclass(slots=True)
class Verdict:
    reading: Reading
    others: list[Reading]
    checks: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)


def decide(slots: dict[Slot, list[Reading]]) -> dict[Slot, Verdict]:
    verdicts = {}
    for slot, readings in slots.items():
        first, *others = sorted(readings, key=lambda reading: (-reading.score, -abs(reading.amount)))
        verdicts[slot] = Verdict(first, others)
    _note_failed_identities(verdicts)
    tables = _Tables(verdicts)
    for verdict in verdicts.values():
        verdict.checks = _evidence(verdict.reading, tables)
        verdict.flags = _flags(verdict, tables)
    solvency = {
        id(c.cell) for v in verdicts.values() for c in v.reading.candidates if c.field in SOLVENCY.parts
    }
    return {slot: verdict for slot, verdict in verdicts.items() if not _holds_more(verdict, solvency, tables)}


def _holds_more(verdict: Verdict, solvency_cells: set[int], tables: "_Tables") -> bool:
    """A solvency test's retiree column that differs from the retired liability takes in inactive members."""
    return verdict.reading.best.field == "retired_liability" and all(
        id(candidate.cell) in solvency_cells and tables.beaten_beside(candidate)
        for candidate in verdict.reading.candidates
    )


def contradicts(winner: Reading, other: Reading) -> bool:
    a, b = winner.best, other.best
    if isinstance(a.printed, str) or (FIELDS[a.field].unit == "fraction" and not FIELDS[a.field].qualified):
        return True
    gap = abs(a.amount - b.amount) / max(abs(a.amount), abs(b.amount), 1e-9)
    if (
        FIELDS[a.field].qualified
        and gap < 0.2
        and (a.admin, a.timing) != (b.admin, b.timing)
        and (a.admin or a.timing)
    ):
        return False
    return gap > _VARIANTS.get(a.field, _SAME)


class _Tables:
    """What the choices say of each table: whether its other figures were borne out or contradicted."""

    def __init__(self, verdicts: dict[Slot, Verdict]) -> None:
        self._confirmed: dict[int, list[Candidate]] = defaultdict(list)
        self._beaten: dict[tuple[int, str], list[Candidate]] = defaultdict(list)
        self._series: dict[tuple[int, str], list[Candidate]] = defaultdict(list)
        self._repeated: Counter[tuple[int, str]] = Counter()
        for verdict in verdicts.values():
            reading = verdict.reading
            for candidate in reading.candidates:
                self._series[id(candidate.table), candidate.field].append(candidate)
                self._repeated[id(candidate.table), candidate.field] += len(reading.pages) > 1
                if reading.identities or len(reading.pages) > 1:
                    self._confirmed[id(candidate.table)].append(candidate)
            for other in verdict.others:
                for candidate in other.candidates if contradicts(reading, other) else ():
                    if not any(winner.table is candidate.table for winner in reading.candidates):
                        self._beaten[id(candidate.table), candidate.field].append(candidate)

    def is_confirmed(self, candidate: Candidate) -> bool:
        return bool(candidate.cell) and any(
            other is not candidate for other in self._confirmed[id(candidate.table)]
        )

    def beaten_beside(self, candidate: Candidate) -> Candidate | None:
        key = id(candidate.table), candidate.field
        agreed = self._repeated[key]
        return self._beaten[key][0] if candidate.cell and len(self._beaten[key]) >= max(agreed, 1) else None

    def runs_on(self, candidate: Candidate) -> bool:
        series = self._series[id(candidate.table), candidate.field]
        near = [other for other in series if 0 < abs(other.date.year - candidate.date.year) <= 2]
        return (
            bool(candidate.cell)
            and len(series) >= 3
            and any(abs(other.amount - candidate.amount) <= 0.3 * abs(candidate.amount) for other in near)
        )


def _note_failed_identities(verdicts: dict[Slot, Verdict]) -> None:
    for year in by_closing_date({slot: [verdict.reading] for slot, verdict in verdicts.items()}).values():
        for rule in (SOLVENCY, UNFUNDED, NET_LIABILITY):
            if all(year[name] for name in (rule.total, *rule.parts)):
                _note_failure(rule, year[rule.total][0], [year[name][0] for name in rule.parts])


def _note_failure(rule: Sum, total: Reading, parts: list[Reading]) -> None:
    whole = sum(part.amount for part in parts)
    if rule.words in total.identities and all(
        rule.words in part.identities for part in parts[: 3 if rule is SOLVENCY else 1]
    ):
        suspects = (
            parts[1:] if rule is not SOLVENCY and not adds_up(total, [(1, part) for part in parts]) else []
        )
    elif abs(whole - total.amount) <= 1e-4 * abs(total.amount):
        suspects = []
    elif rule is SOLVENCY:
        suspects = [part for part in parts if not any(candidate.checks for candidate in part.candidates)]
        suspects = suspects or ([] if total.identities else [total])
    else:
        suspects = [reading for reading in (total, *parts) if not reading.identities]
        if (
            rule is UNFUNDED and abs(whole / (total.amount or 1) - 1) < 0.02
        ):  # net of a receivable or a reserve
            suspects = [reading for reading in suspects if len(reading.pages) == 1 or reading is parts[1]]
    names = " + ".join(FIELDS[name].label.lower() for name in rule.parts).replace("solvency test: ", "")
    for reading in suspects:
        reading.failures.append(
            f"does_not_add_up: {names} come to {whole:,.0f}, but the {FIELDS[rule.total].label.lower()} "
            f"on page {total.best.page} is {total.amount:,.0f}."
        )


def _evidence(reading: Reading, tables: _Tables) -> list[str]:
    checks = [*reading.identities, *(check for candidate in reading.candidates for check in candidate.checks)]
    if len(reading.pages) > 1 and reading.weight > 1:
        checks.append(f"it is printed on pages {spans(reading.pages)}")
    for candidate in reading.candidates:
        if candidate.doubts or (
            any(word.from_ocr for word in candidate.words) and not (candidate.cell and foots(candidate.cell))
        ):
            continue
        if candidate.cell is None:
            checks += ["a sentence states it plainly"] * (candidate.weight >= 3)
            continue
        # No plan's size bounds a rate, so a bare history of rates could be any fund's.
        if candidate.by_column and FIELDS[candidate.field].qualified and not candidate.is_money:
            checks += [_TABLE_CONFIRMED] * tables.is_confirmed(candidate)
            continue
        signs = {
            "it is a term of a sum in its table": foots(candidate.cell),
            _TABLE_CONFIRMED: tables.is_confirmed(candidate),
            "it is in line with the other years of its schedule": tables.runs_on(candidate),
        }
        found = [words for words, holds in signs.items() if holds]
        if len(found) + candidate.weight + candidate.date_is_stated >= 5 and candidate.weight > 1:
            checks += found
    return list(dict.fromkeys(checks))


def _are_side_by_side(one: Reading, other: Reading) -> bool:
    """In one row with nothing to tell them apart, as the rates of two groups of members are."""
    rows = {id(c.cell.row) for c in one.candidates if c.cell and c.doubts}
    return any(c.cell and c.doubts and id(c.cell.row) in rows for c in other.candidates)


def _flags(verdict: Verdict, tables: _Tables) -> list[str]:
    reading = verdict.reading
    flags = list(reading.failures)
    is_borne_out = bool(reading.identities) and len(reading.pages) > 1
    if all(candidate.doubts for candidate in reading.candidates) and not is_borne_out:
        flags += reading.best.doubts
    if reading.discredited:
        flags.append(f"look_alike: {reading.discredited}")
    for other in verdict.others:
        lead = _CLEAR_LEAD * (2 if _are_side_by_side(reading, other) else 1)
        if contradicts(reading, other) and reading.score - other.score < lead:
            shown = display(other.best.field, other.best.value)
            flags.append(
                f"conflict: page {other.best.page} prints {shown} ({other.best.label}). Pick the right one."
            )
    beaten = [tables.beaten_beside(candidate) for candidate in reading.candidates]
    if all(beaten) and beaten[0]:
        flags.append(
            f"schedule_disagrees: its table's figure for {beaten[0].date.year} is not the one that "
            "the rest of the report gives, so the table may cover something else."
        )
    if not flags and not verdict.checks:
        source = "it was read by OCR" if reading.best.words[0].from_ocr else "it is printed once"
        flags.append(
            f"unconfirmed: {source}, and no cross-check bears it out. Check its label, date and scale."
        )
    return list(dict.fromkeys(flags))
