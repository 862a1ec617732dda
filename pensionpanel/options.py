"""Options that several commands share. None leaves a setting as the file or the environment has it."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Literal

import typer

from actuarial.methods import BASES, DEFAULT_METHOD, METHODS

_PANEL = "Standardization"

PlanArgument = Annotated[str, typer.Argument(metavar="PLAN", help="A plan's id, name or alias.")]
Reason = Annotated[str, typer.Option(help="Why, or where it is written. It is kept with the decision.")]
Author = Annotated[str | None, typer.Option(help="Who decided.", show_default="your account's name")]
Answers = Annotated[
    Path | None,
    typer.Option(help="A second reader's answers: a batch's output, or the plain format.", readable=False),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Format = Annotated[Literal["table", "csv", "json"], typer.Option("--format", help="How to print the result.")]
OnePlan = Annotated[str | None, typer.Option(help="Take this plan from the panel: its id, name or alias.")]
OneYear = Annotated[int | None, typer.Option(help="The year.", show_default="the latest")]
Method = Annotated[
    str | None,
    typer.Option(help=f"One of {', '.join(METHODS)}.", show_default=DEFAULT_METHOD, rich_help_panel=_PANEL),
]
Rate = Annotated[
    str | None,
    typer.Option(
        help="The common discount rate: 0.06 or 6%, 'bea' for BEA's schedule, or an imported yield series.",
        show_default="the method's own",
        rich_help_panel=_PANEL,
    ),
]
Basis = Annotated[
    str | None,
    typer.Option(help=f"The target cost method: {', '.join(BASES)}.", rich_help_panel=_PANEL),
]
Equation7 = Annotated[
    bool | None,
    typer.Option(
        "--equation-7/--no-equation-7",
        help="lenze-2009: follow the paper's equation 7 instead of its tables.",
        show_default=False,
        rich_help_panel=_PANEL,
    ),
]
OwnGrid = Annotated[
    bool | None,
    typer.Option(
        help="bea-2013 and bea-2018: use a plan's own age and service grid where one was read.",
        show_default=False,
        rich_help_panel=_PANEL,
    ),
]
OwnDuration = Annotated[
    bool | None,
    typer.Option(
        help="Change the rate by a plan's own reported sensitivity where it has one.",
        show_default=False,
        rich_help_panel=_PANEL,
    ),
]
OwnFigures = Annotated[
    bool | None,
    typer.Option(
        help="Use a plan's printed accrued benefits, sensitivities, members and retirement age first.",
        show_default=False,
        rich_help_panel=_PANEL,
    ),
]
Assumptions = Annotated[
    Path | None,
    typer.Option(help="A TOML file of plan provisions, tables and distributions.", rich_help_panel=_PANEL),
]

# The options that define a standardized figure, by the name of their setting.
STANDARD_OPTIONS = {
    "method": Method,
    "rate": Rate,
    "basis": Basis,
    "equation_7": Equation7,
    "own_grid": OwnGrid,
    "own_duration": OwnDuration,
    "own_figures": OwnFigures,
    "assumptions": Assumptions,
}


def with_standard_options(command: Callable[..., None]) -> Callable[..., None]:
    """Declare `STANDARD_OPTIONS` on a command, which receives them in its `**standard`."""
    signature = inspect.signature(command)
    own = [option for option in signature.parameters.values() if option.kind is not option.VAR_KEYWORD]
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in STANDARD_OPTIONS.items()
    ]
    command.__signature__ = signature.replace(parameters=own + shared)  # type: ignore[attr-defined]
    return command
