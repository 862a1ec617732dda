"""`pensionpanel factors`: the conversion factors of one method, with no workspace."""

import json
from pathlib import Path
from typing import Annotated

import typer

from actuarial.errors import UsageError
from actuarial.methods import BASES, BASIS_OF_COST_METHOD, DEFAULT_METHOD, ENTRY_AGE, METHODS
from pensionpanel.console import print_table, say

app = typer.Typer()


@app.command()
def factors(
    from_rate: Annotated[str, typer.Option(metavar="RATE", help="The plan's discount rate: 0.08 or 8%.")],
    to_rate: Annotated[str, typer.Option(metavar="RATE", help="The standard discount rate.")],
    method: Annotated[str, typer.Option(metavar="NAME", help=f"{', '.join(METHODS)}.")] = DEFAULT_METHOD,
    from_method: Annotated[
        str | None,
        typer.Option(
            metavar="COST_METHOD",
            help="The plan's cost method: entry_age, projected_unit_credit or unit_credit. "
            "Not needed by methods that change only the rate.",
        ),
    ] = None,
    basis: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"Restate to {', '.join(BASES)}. By default the method's own."),
    ] = None,
    equation_7: Annotated[
        bool, typer.Option("--equation-7", help="lenze-2009: follow the paper's equation 7, not its tables.")
    ] = False,
    assumptions: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A TOML file of plan provisions, tables and distributions."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Show the factors that restate a plan's normal cost and liabilities on a standard method and rate."""
    from actuarial.discount import percent
    from actuarial.methods.assumptions import Assumptions
    from actuarial.methods.factors import factors as factors_of
    from actuarial.methods.standard import Standard, choose
    from actuarial.typed import parse_rate

    assumed = Assumptions()
    if assumptions:
        from importers.assumptions import load_assumptions

        assumed = load_assumptions(assumptions)
    standard = Standard(method, basis=basis, equation_7=equation_7, assumptions=assumed)
    if from_method is None and standard.target_basis:
        raise UsageError(f"{standard.method} needs the plan's cost method, such as --from-method entry_age.")
    cost_method = choose(from_method or ENTRY_AGE, BASIS_OF_COST_METHOD, "cost method")
    rates = parse_rate(from_rate), parse_rate(to_rate)
    found = factors_of(standard, cost_method, *rates)._asdict()

    start, end = map(percent, rates)
    if standard.target_basis:
        start, end = f"{cost_method} at {start}", f"{standard.target_basis} at {end}"
        if cost_method not in (*BASES, "unit_credit"):
            say(
                f"{cost_method} is treated as {BASIS_OF_COST_METHOD[cost_method]}; use figures on that basis."
            )
    if as_json:
        print(json.dumps(found))
        return
    print(f"{standard.method}: from {start} to {end}".replace("_", " "))
    rows = [(name.replace("_", " "), f"{factor:.4f}") for name, factor in found.items()]
    print_table(("Figure", "Factor"), rows, right=("Factor",))
