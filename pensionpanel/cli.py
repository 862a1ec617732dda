"""The command line. Command modules import heavy libraries inside their commands, so that help is instant."""

import importlib
import pkgutil
import sys
from typing import Annotated

import typer

from actuarial.errors import InputError, UsageError
from pensionpanel import commands
from pensionpanel.console import complain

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


for module in pkgutil.iter_modules(commands.__path__):
    try:
        app.add_typer(importlib.import_module(f"{commands.__name__}.{module.name}").app)
    except Exception as error:
        complain(f"command module {module.name} is broken: {error!r}")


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
