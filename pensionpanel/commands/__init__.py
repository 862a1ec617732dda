"""One module for each command or group of commands. Each exposes a Typer `app`."""
