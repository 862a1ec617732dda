"""`explain`: from a panel value back to the printed figures."""

from typing import Annotated

import typer

from pensionpanel import options

app = typer.Typer()


@app.command()
def explain(
    plan: options.PlanArgument,
    year: Annotated[int, typer.Argument(help="The fiscal year.")],
    field: Annotated[
        str | None, typer.Argument(help="A column of the panel.", show_default="the standardized values")
    ] = None,
) -> None:
    """Trace a value of the latest panel back through every rule to the printed figures."""
    from pensionpanel import api

    print(api.explain(plan, year, field))
