"""The `records` commands."""

import typer

app = typer.Typer(help="Look at ground-motion records, and scale them.", no_args_is_help=True)
