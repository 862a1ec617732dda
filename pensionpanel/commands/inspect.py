"""`inspect`: why a report or a page was read as it was."""

from pathlib import Path
from typing import Annotated

import typer

from actuarial.errors import InputError
from pensionpanel.console import print_table, say

app = typer.Typer()


@app.command()
def inspect(
    file: Annotated[Path, typer.Argument(help="A report.", readable=False)],
    page: Annotated[int | None, typer.Argument(min=1, help="Its page in the PDF, from 1.")] = None,
    out: Annotated[
        Path | None, typer.Option(help="The picture, a .png file.", show_default="page-PAGE.png")
    ] = None,
    cells: Annotated[
        bool, typer.Option("--cells", help="Also list every cell with its row and column.")
    ] = False,
) -> None:
    """Print a report's outline; or draw one page, and say why each figure was chosen or not."""
    from db.files import written_whole
    from extractors.trace import trace_outline, trace_page

    try:
        if page is None:
            print(*trace_outline(file), sep="\n")
            return
        trace = trace_page(file, page)
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    print(trace.summary)
    if cells:
        print_table(("Row", "Column", "Printed"), trace.cells, right=("Printed",))
    rows = (
        (
            str(one.number),
            one.field,
            one.date,
            one.value,
            "\n".join(filter(None, (one.plan, one.label))),
            one.fate,
            "\n".join(one.reasons),
        )
        for one in trace.candidates
    )
    print_table(("", "Field", "Date", "Value", "Printed under", "Fate", "Why"), rows, right=("Value",))
    out = out or Path(f"page-{page}.png")
    with written_whole(out) as draft:
        trace.image.save(draft, "PNG")
    say(f"Wrote {out}.")
