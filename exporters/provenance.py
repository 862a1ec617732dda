"""Provenance: one row for each value of the panel, with its source, rules and decision."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from actuarial.fields import FIELDS
from actuarial.records import PlanHistory, Ref, Source, Step, Value
from actuarial.trail import trail
from db.citations import Citations
from exporters.panel import HEADLINE_RESULTS, IDENTITY, PANEL_FIELDS, exported
from tabular.table import Cell, Column, Table

OpenFlags = Mapping[tuple[str, int, str], Sequence[str]]  # by plan id, year and field

COLUMNS = (
    *IDENTITY,
    Column("field", "string", "Field", "The column of the panel."),
    Column("value", "number", "Value", "The value, in the field's unit. Empty for a category."),
    Column("category", "string", "Category", "The value of a field that is not a number."),
    Column("unit", "string", "Unit", "dollars, fraction, count or category."),
    Column("origin", "string", "Origin", "reported, reviewed, imported, derived, filled or missing."),
    Column("date", "date", "Date", "The date that the source gives the figure."),
    Column("sources", "string", "Sources", "Every file and page, or row, that the value rests on."),
    Column("rules", "string", "Rules", "Every rule between those sources and the value, inputs first."),
    Column("steps", "string", "Steps", "The value's own rules, each with its before, after and evidence."),
    Column("inputs", "string", "Inputs", "The values that those steps used, each as year:field."),
    Column("document", "string", "Document", "File name of the source of a printed or imported value."),
    Column("page", "integer", "Page", "Page of the PDF, from 1."),
    Column("bbox", "string", "Box", "x0 top x1 bottom of the figure in points, as pdfplumber measures."),
    Column("file_row", "integer", "File row", "Row of an imported file, from 1."),
    Column("file_column", "string", "File column", "Column of an imported file."),
    Column("printed_text", "string", "Printed text", "The figure as the source has it."),
    Column("printed_label", "string", "Printed label", "Its row and column as the source has them."),
    Column("scale", "number", "Scale", "What the printed figure was multiplied by."),
    Column("sha256", "string", "Document hash", "SHA-256 of the source file."),
    Column("address", "string", "Address", "Where the source file came from."),
    Column("admin", "string", "Expenses", "Whether a normal cost has administrative expense included."),
    Column("timing", "string", "Timing", "The point of the year to which a normal cost carries interest."),
    Column("decision", "string", "Decision", "An analyst's accept, correct or add."),
    Column("decided_by", "string", "Decided by", "The analyst."),
    Column("decided_at", "string", "Decided at", "When, in UTC."),
    Column("decision_reason", "string", "Reason", "The analyst's reason."),
    Column("open_flags", "string", "Open flags", "Doubts about the value that no analyst has settled."),
    Column("missing_input", "string", "Missing input", "What a headline result that is empty lacks."),
    Column("evidence", "string", "Evidence", "What bears a printed value out from beyond its own report."),
)
_NAMES = [column.name for column in COLUMNS]


def provenance_table(histories: Iterable[PlanHistory], citations: Citations, flags: OpenFlags) -> Table:
    return Table("provenance", COLUMNS, _rows(histories, citations, flags), key=("plan_id", "year", "field"))


def _rows(histories: Iterable[PlanHistory], citations: Citations, flags: OpenFlags) -> Iterator[list[Cell]]:
    for history in histories:
        plan = {"plan_id": history.plan_id, "plan": history.name, "state": history.state}
        for year in history.years.values():
            for name in PANEL_FIELDS:
                if value := year.values.get(name):
                    row = _value(name, value)
                    if value.source:
                        row |= _printed(value.source, citations)
                    if value.steps:
                        row |= _worked_out(history, Ref(year.year, name), value, citations)
                    row["open_flags"] = "; ".join(flags.get((history.plan_id, year.year, name), ())) or None
                elif name in HEADLINE_RESULTS and name in year.missing:
                    row = {"origin": "missing", "missing_input": year.missing[name]}
                else:
                    continue
                row.update(plan, year=year.year, field=name, unit=FIELDS[name].unit)
                yield [row.get(column) for column in _NAMES]


def _value(name: str, value: Value) -> dict[str, Cell]:
    return {
        "category" if isinstance(value.value, str) else "value": exported(name, value),
        "origin": value.origin,
        "date": value.date,
        "admin": value.admin,
        "timing": value.timing,
    }


def _printed(source: Source, citations: Citations) -> dict[str, Cell]:
    document = citations.document(source)
    row: dict[str, Cell] = {
        "sources": citations.place(source),
        "document": document.name,
        "page": source.page,
        "bbox": " ".join(f"{edge:.1f}" for edge in source.bbox) if source.bbox else None,
        "file_row": source.row,
        "file_column": source.column,
        "printed_text": source.text or None,
        "printed_label": source.label or None,
        "scale": source.scale,
        "evidence": source.evidence or None,
        "sha256": source.document,
        "address": next(iter(document.addresses), None),
    }
    if decision := citations.decision(source):
        row.update(
            decision=decision.action,
            decided_by=decision.author,
            decided_at=f"{decision.made_at:%Y-%m-%dT%H:%M:%SZ}",
            decision_reason=decision.reason or None,
        )
    return row


def _worked_out(history: PlanHistory, ref: Ref, value: Value, citations: Citations) -> dict[str, Cell]:
    tree = trail(history, ref)
    behind = [node.value for node in tree.walk() if node.value]
    places = (citations.place(used.source) for used in behind if used.source)
    return {
        "sources": "; ".join(dict.fromkeys(places)) or None,
        "rules": " ".join(dict.fromkeys(step.rule for used in behind for step in used.steps)),
        "steps": " | ".join(map(_step, value.steps)),
        "inputs": " ".join(f"{node.ref.year}:{node.ref.field}" for node in tree.inputs) or None,
    }


def _step(step: Step) -> str:
    ends = (
        f"{end:.12g}" if isinstance(end, float) else end
        for end in (step.before, step.after)
        if end is not None
    )
    return f"{step.rule} ({' -> '.join(map(str, ends))}): {step.evidence}"
