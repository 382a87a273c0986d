"""What every command prints: progress, text or JSON, and the warning when a limit came first."""

import errno
import io
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from netnines.cli.layout import paragraph, part_lines
from netnines.model.errors import InputError, counted, printable, some
from netnines.model.remarks import unread_sheets
from netnines.results.json_text import json_pieces
from netnines.results.measures import NetworkSize
from netnines.results.requirement import Gated
from netnines.results.result import Result
from netnines.views.view import Part

_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.1
_GUARANTEES = {
    "exact": "exact arithmetic; only as good as the data",
    "certified": "certified: the true values lie within the bounds",
    "statistical": "statistical: the bounds are 95% confidence intervals",
    "approximate": "approximate: no guarantee",
}
_WHY_STOPPED = {
    "time-limit": "the time limit came first. Raise --time-limit for a tighter answer",
    "memory-limit": "the memory limit came first. Raise --memory-limit for a tighter answer",
    "interrupt": "interrupted. This is the best answer so far",
    "method": "this method can get no closer. Use --method auto, or raise --tolerance",
    "overload": "demand is unmet with everything up, so the search was cut short",
}


def keep_every_name() -> None:
    """Write files and pipes as UTF-8, since a code page lacks most scripts.

    Where the user chose an encoding, or a terminal has one, what it lacks is escaped.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            settled = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if settled else "utf-8", errors="backslashreplace")


@contextmanager
def progress_line() -> Iterator[Callable[[str], None] | None]:
    """A ``progress`` callback that redraws one line on a terminal; None elsewhere."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()
    next_draw = started + _QUIET_SECONDS

    def draw(line: str) -> None:
        nonlocal next_draw
        now = time.monotonic()
        if now >= next_draw:
            next_draw = now + _REDRAW_SECONDS
            text = printable(f"{now - started:.0f} s  {line}")
            sys.stderr.write(f"\r\x1b[K{text[: shutil.get_terminal_size().columns - 1]}")
            sys.stderr.flush()

    try:
        yield draw
    finally:
        if next_draw > started + _QUIET_SECONDS:
            sys.stderr.write("\r\x1b[K")
            sys.stderr.flush()


@contextmanager
def output_checked() -> Iterator[None]:
    """A full disk must not end in status 1, which a gate reads as 'not met'."""
    try:
        try:
            yield
        finally:
            if sys.stdout is not None:
                sys.stdout.flush()
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes it at exit
        cause = f"cannot write the output: {error.strerror}"
        raise InputError(cause, "Send it where there is room", code="cannot-write") from None


def show(result: Result, lines: Iterable[str] | None, has_figures: bool = True) -> None:
    """Print the warnings, ``lines``, the guarantee and the assumptions; or, for None, the JSON."""
    if lines is None:
        sys.stdout.writelines(json_pieces(result))
        print()
    else:
        text = [*warning_lines(result), *_unread_line(result)]
        for sentence in result.what_if:
            text += paragraph(sentence, "What if: ")
        if result.what_if:
            text.append("")
        text += [*lines, *_footer(result, has_figures)]
        print("\n".join(map(printable, text)))
    if not result.converged:
        sys.stdout.flush()
        reason = _WHY_STOPPED[result.stopped_by or "time-limit"]
        print(f"warning: not converged: {reason}.", file=sys.stderr)


def warning_lines(result: Result) -> Iterator[str]:
    """Each ends in its code, which --accept takes."""
    codes = {each.message: each.code for each in result.remarks if each.level == "warning"}
    for message, code in codes.items():
        yield from paragraph(f"{message} [{code}]", "Warning: ")
        yield ""


def _unread_line(result: Result) -> list[str]:
    unread = {"column": result.unread_columns, "sheet": unread_sheets(result.remarks)}
    if not any(unread.values()):
        return []
    for most in range(8, 0, -1):  # as many as fit on one line
        parts = [
            f"{noun if len(names) == 1 else noun + 's'} {some([name[:30] for name in names], most)}"
            for noun, names in unread.items()
            if names
        ]
        if len(lines := [*paragraph("; ".join(parts), "Not read: ")]) == 1:
            break
    return [*lines, ""]


def view_lines(heading: list[str], parts: Iterable[Part], top: int | None) -> list[str]:
    """The heading and the parts, with an empty line between them."""
    lines = list(heading)
    for part in parts:
        if more := part_lines(part, top):
            lines += ["", *more] if lines else more
    return lines


def heading(file: str, size: NetworkSize | None, subject: str = "") -> list[str]:
    """What was read, and what was asked of it."""
    read = f"{counted(size.nodes, 'node')}, {counted(size.links, 'link')}" if size else ""
    said = "; ".join(filter(None, [read, subject]))
    return paragraph(f"{'standard input' if file == '-' else file}: {said}") if said else []


def _footer(result: Result, has_figures: bool) -> Iterator[str]:
    yield ""
    if isinstance(result, Gated) and result.requirement is not None:
        yield from paragraph(result.requirement.sentence)
    if has_figures:
        yield f"Guarantee: {_GUARANTEES[result.guarantee]} ({result.seconds:.2g} s)"
    if assumptions := [each for each in result.assumptions if each not in result.what_if]:
        yield "Assumptions:"
    for assumption in assumptions:
        yield from paragraph(assumption, "  - ")
