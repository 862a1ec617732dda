"""`review`: the analysts' web app."""

from typing import Annotated

import typer

from pensionpanel.console import say

app = typer.Typer()


@app.command()
def review(
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="0 takes any free port.", show_default="8000")
    ] = None,
    host: Annotated[
        str | None,
        typer.Option(
            help="The address to listen on. Any but loopback needs a login.", show_default="127.0.0.1"
        ),
    ] = None,
    open_browser: Annotated[bool, typer.Option("--open", help="Open the app in your browser.")] = False,
    hash_password: Annotated[
        bool,
        typer.Option(
            "--hash-password", help="Ask for a password, print its hash for the settings, and stop."
        ),
    ] = False,
) -> None:
    """Serve the web app in which analysts settle flagged figures beside their pages, until interrupted."""
    if hash_password:
        from pensionpanel.web import logins

        print(
            logins.hash_password(
                typer.prompt("Password", hide_input=True, confirmation_prompt=True, err=True)
            )
        )
        return

    from contextlib import suppress

    from flows.settings import load_settings
    from pensionpanel.web.server import serve

    settings = load_settings(review={"host": host, "port": port})

    def announce(address: str) -> None:
        say(f"Reviewing {settings.home} at {address}  Ctrl-C stops.")
        if open_browser:
            typer.launch(address)

    with suppress(KeyboardInterrupt):
        serve(settings, announce)
