"""The command line. Command modules import heavy libraries inside their commands, so that help is instant."""

import importlib
import sys
from typing import Annotated

import typer

from actuarial.errors import InputError, UsageError
from pensionpanel.console import complain

# The modules of pensionpanel.commands, in the order of the help.
_COMMANDS = (
    "run", "status", "explain", "review", "export", "estimate", "extract", "inspect", "ask", "crawl", "serve",
    "verify", "factors", "spread", "imports", "queue", "plans", "facts", "accounts", "cost", "smoothing",
    "funding",
)  # fmt: skip

app = typer.Typer(
    help="Turn US state and local pension reports into a standardized panel, each figure traced to its page.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"pensionpanel {version('pensionpanel')}")
        raise typer.Exit


@app.callback()
def _root(
    _version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


for _name in _COMMANDS:
    app.add_typer(importlib.import_module(f"pensionpanel.commands.{_name}").app)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a name that the terminal cannot show must not end a run
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="pensionpanel")
    except InputError as error:
        complain(str(error))
        raise SystemExit(2 if isinstance(error, UsageError) else 1) from None
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        raise SystemExit(1) from None
