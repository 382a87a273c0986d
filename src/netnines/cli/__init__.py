"""The ``netnines`` command. Each subcommand parses, calls one public function, and prints."""

import sys
from typing import Annotated

import typer

from netnines import __version__
from netnines.cli import commands as commands  # which declares them
from netnines.cli.command import COMMANDS, Command
from netnines.cli.output import keep_every_name, output_checked
from netnines.model.errors import InputError
from netnines.model.text import as_flag


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"netnines {__version__}")
        raise typer.Exit


def _overview(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """How many nines a network has, what will take it down, and what to build next.

    Example: netnines analyze links.csv
    """


def main(arguments: list[str] | None = None) -> None:
    """Exit with 0 for an answer, 1 for an unmet requirement, or 2 for bad input."""
    arguments = sys.argv[1:] if arguments is None else arguments
    keep_every_name()
    app = typer.Typer(
        callback=_overview,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    # Load only the command asked for: start-up is most of a small network's run.
    for name in [name for name in COMMANDS if [name] == arguments[:1]] or COMMANDS:
        app.command(name, cls=Command)(COMMANDS[name]())
    try:
        with output_checked():
            app(arguments, prog_name="netnines")
    except InputError as error:
        print(f"error: {error._spelled(as_flag)}", file=sys.stderr)
        sys.exit(2)
