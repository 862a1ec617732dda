"""The queue as a spreadsheet, with empty columns for decisions."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sqlmodel import Session, col, select

from actuarial.errors import UsageError
from actuarial.fields import display
from db.files import written_whole
from db.tables.observations import Figure, Observation
from db.tables.plans import Plan
from review.cases import case_at
from review.deciding import latest_decision
from review.doubts import sentence_of
from review.entry import scale_name
from review.listing import Filters, list_items
from review.subjects import label_of, value_of
from tabular.table import Cell, Column, Table
from tabular.writers import writer_for

# Each column's width in Excel, and what the second sheet says of it.
_COLUMNS = {
    "plan": (34, "The plan."),
    "year": (7, "The fiscal year."),
    "field": (26, "What the figure is."),
    "value": (17, "The figure as it was read, in full. Leave it as it is."),
    "decision": (
        11,
        "Yours to fill in: accept, correct or reject. Empty leaves the item in the queue."
        " Reject a figure that was not found to say that the report does not print it.",
    ),
    "corrected_value": (18, "Yours to fill in: 1,234,000 or 1,234 thousand or $1.2 billion or 7.25%."),
    "note": (24, "Yours to fill in: why. It is recorded with the decision."),
    "why_flagged": (60, "What is in doubt."),
    "report": (30, "The file that has the figure."),
    "page": (7, "Its page in the PDF, from 1."),
    "printed": (24, "The figure as the page has it."),
    "other_candidates": (30, "Other figures in the report that it might be."),
    "date": (12, "The date that the report gives it."),
    "item": (44, "Ties the row to its figure. Leave it as it is."),
    "priority": (9, "now, if it completes or changes a standardized row; else later."),
    "likely_pages": (16, "Where to look for a figure that was not found, the likeliest page first."),
}
YOURS = ("decision", "corrected_value", "note")
ACTIONS = ("accept", "correct", "reject")


def write_queue(session: Session, path: Path, filters: Filters, *, gaps: bool = False) -> int:
    """Returns how many rows it wrote. Doubtful plans and unread pages can be settled only in the app."""
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise UsageError(f"{path}: the file's extension chooses its format. Use .xlsx or .csv.")
    rows = list(_rows(session, filters, gaps))
    meanings = [(name, meaning) for name, (_, meaning) in _COLUMNS.items()]
    with written_whole(path) as draft:
        writer_for(path)(
            draft,
            [_table("queue", list(_COLUMNS), rows), _table("help", ["column", "description"], meanings)],
        )
        if path.suffix.lower() == ".xlsx":
            _dress(draft)
    return len(rows)


def _table(name: str, headings: list[str], rows: Sequence[Sequence[Cell]]) -> Table:
    return Table(name, [Column(heading, "string", heading, "") for heading in headings], rows)


def _rows(session: Session, filters: Filters, gaps: bool) -> Iterator[list[Cell]]:
    seen = latest_decision(session)
    names = dict(session.exec(select(col(Plan.id), col(Plan.name))).all())
    for item in list_items(session, filters):
        if not (item.field and item.plan_id) or (item.kind == "gap" and not gaps):
            continue
        case = case_at(session, item.key)
        shown = case.shown
        others = case.read.alternatives if isinstance(case.read, Observation) else []
        row: dict[str, Cell] = {
            "plan": names[item.plan_id],
            "year": item.year,
            "field": label_of(item.field),
            "why_flagged": " ".join(map(sentence_of, item.flags)),
            "report": case.document.name,
            "page": item.page,
            "other_candidates": "; ".join(
                f"{display(item.field, o['value'])} (page {o['page']})" for o in others
            ),
            "date": item.date,
            "priority": filters.priority_of(item),
            "likely_pages": " ".join(f"p{page}" for page in (item.details or {}).get("pages", ())),
            "item": f"{case.key}:{case.stamp}:{seen}",
        }
        if item.kind == "figure" and isinstance(shown, Figure):
            scale = f" in {scale_name(shown.scale)}" if shown.scale > 1 else ""
            row |= {"value": display(item.field, value_of(shown)), "printed": shown.text + scale}
        yield [row.get(name) or None for name in _COLUMNS]


def _dress(path: Path) -> None:
    from openpyxl import load_workbook
    from openpyxl.styles import Alignment, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    book = load_workbook(path)
    sheet = book["queue"]
    sheet.freeze_panes, sheet.auto_filter.ref = "E2", sheet.dimensions
    yellow = PatternFill("solid", fgColor="FFF4DC")
    for (name, (width, _)), (heading, *cells) in zip(_COLUMNS.items(), sheet.columns, strict=True):
        sheet.column_dimensions[heading.column_letter].width = width + 2
        alignment = Alignment("right" if name == "value" else "left", "top", wrap_text=name != "item")
        for cell in cells:
            cell.alignment = alignment
            if name in YOURS:
                # As text, so that Excel keeps what is typed and never turns it into a date or a percentage.
                cell.fill, cell.number_format = yellow, "@"
        if name == "decision" and cells:
            choices = DataValidation("list", formula1=f'"{",".join(ACTIONS)}"', allow_blank=True)
            choices.add(f"{cells[0].coordinate}:{cells[-1].coordinate}")
            sheet.add_data_validation(choices)
    book["help"].column_dimensions["B"].width = 90
    book.save(path)
