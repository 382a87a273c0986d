import sys
from collections.abc import Iterator
from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, NetworkFile, command
from netnines.cli.layout import paragraph
from netnines.cli.output import warning_lines
from netnines.formats.files.registry import written_extensions
from netnines.model.errors import InputError, counted
from netnines.model.text import option
from netnines.study.convert import Conversion


@command(netnines.convert)
def run(
    call: Call[Conversion],
    file: NetworkFile,
    output: Annotated[
        str,
        typer.Argument(
            metavar="OUT", help=f"A {written_extensions()} file; - for standard output."
        ),
    ],
) -> None:
    """Write what was understood of a network, failure data included, to check and edit.

    Example: netnines convert backbone.gml backbone.xlsx
    """
    if output == "-" and call.json:
        raise InputError(
            option("json") + " and the network cannot share standard output", "Name a file"
        )
    result = call(file, output)
    if output != "-":
        call.print(result, _text(result), has_figures=False)
        return
    for line in warning_lines(result):
        print(line, file=sys.stderr)
    for assumption in result.assumptions:
        print(*paragraph(assumption, "assumed: "), sep="\n", file=sys.stderr)


def _text(result: Conversion) -> Iterator[str]:
    size, (main, *beside) = result.network, result.files
    yield f"Wrote {counted(size.nodes, 'node')} and {counted(size.links, 'link')} to {main}"
    for file in beside:
        yield f"Keep {file} beside it: they are read together"
