"""A command's flags, made from the options of the public function that it calls."""

import inspect
import os
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any, Generic, TypeVar, get_args, get_origin

import typer
from typer.core import TyperCommand

import netnines
from netnines.cli.output import heading, progress_line, show, view_lines
from netnines.measures.patience import impatient
from netnines.model.errors import InputError
from netnines.model.options.declaration import Option, declared, input_files
from netnines.model.text import Words, long_flag
from netnines.results.requirement import Gated
from netnines.results.result import Result
from netnines.results.tables import USUAL_ROWS, Table, tables_of, titled_tables
from netnines.views import view_of

_ResultT = TypeVar("_ResultT", bound=Result)
_Body = Callable[..., None]

COMMANDS: dict[str, Callable[[], _Body]] = {}
"""For each command, what loads it and gives it its flags."""

_PAIR = "A B"
_JSON = Option("Print one JSON object and nothing else.", annotation=bool)
_CSV = Option(
    "Write every row as CSV too; further tables go beside it, as NAME.TABLE.csv.",
    annotation=str,
    metavar="FILE",
    flags=("--output", "-o"),
)


class Command(TyperCommand):
    """Typer has no repeatable flag of two values, so each value is given a flag of its own."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        flags = {name for each in self.params if each.metavar == _PAIR for name in each.opts}
        spread, rest = [], args[::-1]
        while rest:
            name, _, attached = (word := rest.pop()).partition("=")
            if name not in flags:
                spread.append(word)
                continue
            if attached:
                rest.append(attached)
            if len(rest) < 2 or any(each.startswith("--") for each in rest[-2:]):
                raise InputError(f"{name} takes two names", f"Write {name} {_PAIR}")
            spread += [name, rest.pop(), name, rest.pop()]
        return super().parse_args(ctx, spread)


@dataclass(frozen=True)
class Call(Generic[_ResultT]):
    """A public function with the options that were typed."""

    function: Callable[..., _ResultT]
    options: dict[str, Any]
    json: bool
    csv: str | None
    """The file for the main table. Each other table goes beside it."""

    def __call__(self, *files: str | None, **more: object) -> _ResultT:
        if self.csv is not None:
            from netnines.formats.writers.write import check_output
            from netnines.study.record.study import files_of

            others = (_beside(self.csv, table) for table in _table_names(self.function))
            for output in (self.csv, *others):
                check_output(output, [*files_of(files), *input_files(self.function, self.options)])
        is_for_a_screen = not self.json and self.csv is None and "tolerance" not in self.options
        with progress_line() as progress, impatient() if is_for_a_screen else nullcontext():
            if "progress" in declared(self.function):
                more["progress"] = progress
            return self.function(*files, **self.options, **more)

    def show(
        self,
        result: _ResultT,
        file: str,
        top: int | None = None,
        in_csv: Table | None = None,
        before: Sequence[str] = (),
    ) -> None:
        """Write the tables if that is wanted, and print the view, with the lines ``before`` it.

        ``in_csv`` is written in place of the main table.
        """
        written = [] if self.csv is None else _write_tables(self.csv, result, in_csv)
        if self.json:
            self.print(result, [])
            return
        view = view_of(result, top=USUAL_ROWS if top is None else top)
        size = getattr(getattr(result, "after", getattr(result, "before", result)), "network", None)
        title = [*before, *heading(file, size, view.subject)]
        wrote: list[Words] = [f"Wrote {', '.join(written)}."] if len(written) > 1 else []
        self.print(result, view_lines(title, [*view.parts, wrote], top), view.has_figures)

    def print(self, result: _ResultT, lines: Iterable[str], has_figures: bool = True) -> None:
        show(result, None if self.json else lines, has_figures)
        if isinstance(result, Gated) and result.requirement is not None and not result.requirement:
            raise typer.Exit(1)


def command(without: Iterable[str] = ()) -> Callable[[_Body], None]:
    """Declare the command for the public function of the same name, without loading that."""

    def declare(body: _Body) -> None:
        COMMANDS[body.__name__] = partial(_with_flags, body, without)

    return declare


def _with_flags(body: _Body, without: Iterable[str]) -> _Body:
    """Give a command a flag for each option that it does not declare itself.

    One whose result has tables gets -o too. It receives them in its first parameter, a Call.
    """
    function = getattr(netnines, body.__name__)
    own = list(inspect.signature(body).parameters.values())[1:]
    left_out = {*without, *(each.name for each in own)}
    writes_tables = _table_names(function) and "output" not in left_out
    shared = {"csv": _CSV, "json": _JSON} if writes_tables else {"json": _JSON}
    flags = [
        _flag(keyword, each)
        for keyword, each in {**declared(function), **shared}.items()
        if keyword not in left_out and each.flags != ()
    ]

    def run(**arguments: Any) -> None:
        values = ((flag, arguments.pop(flag.name)) for flag in flags)
        given = {flag.name: value for flag, value in values if value is not flag.default}
        as_json, csv = given.pop("json", False), given.pop("csv", None)
        for name, each in declared(function).items():
            if each.metavar == _PAIR and name in given:
                given[name] = list(zip(given[name][::2], given[name][1::2], strict=True))
        body(Call(function, given, as_json, csv), **arguments)

    run.__doc__ = body.__doc__
    run.__signature__ = inspect.Signature([*own, *flags])  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in (*own, *flags)}
    return run


def _flag(keyword: str, option: Option) -> inspect.Parameter:
    kind = option.kind
    text = option.described
    if get_origin(kind) is list:
        text = text.replace(option.help, f"{option.help} Repeatable.")
    flag = typer.Option(*(option.flags or [long_flag(keyword)]), metavar=option.metavar, help=text)
    is_switch = kind is bool and option.otherwise is None  # else it can be on, off or left open
    return inspect.Parameter(
        keyword,
        inspect.Parameter.KEYWORD_ONLY,
        default=False if is_switch else None,
        annotation=Annotated[kind if is_switch else kind | None, flag],
    )


def _table_names(function: Callable[..., object]) -> list[str]:
    result_type = inspect.signature(function).return_annotation
    kinds = get_args(result_type) or [result_type]
    return [name for kind in kinds if kind for name in titled_tables(kind)]


def _beside(output: str, table: str) -> str:
    stem, extension = os.path.splitext(output)
    return f"{stem}.{table}{extension}"


def _write_tables(output: str, result: Result, main: Table | None) -> list[str]:
    from netnines.formats.writers.write import csv_text, write_together

    tables = [table for table in tables_of(result).values() if table.title]
    files = {output: main} if main else {}
    for table in sorted(tables, key=lambda table: not table.main):
        if not main or table.name != main.name:
            files[_beside(output, table.name) if files else output] = table
    write_together({file: csv_text(*table.for_csv()) for file, table in files.items()})
    return list(files)
