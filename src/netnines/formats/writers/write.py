"""Writing files: all or nothing, and with users' text kept as text."""

import csv
import io
import os
import stat
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from netnines.formats.files.locks import in_use
from netnines.formats.files.text import companion
from netnines.formats.tabular.cells import guarded
from netnines.model.errors import InputError
from netnines.model.options.shared import FilePath


def output_path(output: object) -> str:
    """Only a path can be written all or nothing."""
    if not isinstance(output, str | os.PathLike):
        raise InputError(f"the output is a {type(output).__name__}", "Give the path of a file")
    return str(os.fspath(output))


def check_output(output: FilePath | None, inputs: Iterable[object]) -> None:
    """Refuse, before the work, a file that could not be written or that would replace an input."""
    if output is None:
        return
    file = output_path(output)
    if not file or os.path.isdir(file) or not os.path.isdir(os.path.dirname(file) or "."):
        remedy = "Name a file in a folder that exists"
        raise InputError("cannot write there", remedy, file, code="cannot-write")
    paths = [os.fspath(each) for each in inputs if isinstance(each, str | os.PathLike)]
    paths += [companion(path, "over") for path in paths]
    paths += [companion(path, kind) for path in paths for kind in ("nodes", "groups", "demands")]
    if os.path.exists(file) and any(os.path.exists(p) and os.path.samefile(p, file) for p in paths):
        cause = "this is also an input, which would be lost"
        raise InputError(cause, "Write to another file", file, code="output-is-input")
    if os.path.isfile(file):
        try:
            os.close(os.open(file, os.O_WRONLY))
        except OSError as error:
            if fault := in_use(file, error, os.W_OK):
                raise fault from None


def write_atomically(path: FilePath, content: str | bytes) -> None:
    """Replace a file by the whole content, or leave it as it was. Text is written as UTF-8."""
    write_together({os.fspath(path): content})


def write_together(contents: Mapping[str, str | bytes]) -> None:
    """Write several files, replacing none of them until all are safely on the disk."""
    staged: dict[str, str] = {}
    file = ""
    try:
        for file, content in contents.items():
            data = (
                content.encode(errors="backslashreplace") if isinstance(content, str) else content
            )
            if os.path.exists(file) and not os.path.isfile(file):
                with open(file, "wb") as stream:  # a pipe or a device cannot be replaced
                    stream.write(data)
                continue
            target = os.path.realpath(file)
            temporary = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.tmp")
            with open(temporary, "xb") as stream:
                staged[temporary] = target
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            with suppress(FileNotFoundError):
                os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        for temporary, file in staged.items():
            os.replace(temporary, file)
    except OSError as error:
        remedy = "Name a file in a folder that exists, has room, and that you may write to"
        fault = InputError(f"cannot write it: {error.strerror}", remedy, file, code="cannot-write")
        raise in_use(file, error, os.W_OK) or fault from None
    finally:
        for temporary in staged:
            with suppress(OSError):
                os.remove(temporary)


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]], separator: str = ",") -> str:
    """A table as CSV. Text that a spreadsheet would run as a formula gets an apostrophe.

    >>> print(csv_text(["id", "km"], [["=SUM(A1)", -1.5], ["b", None]]), end="")
    id,km
    '=SUM(A1),-1.5
    b,
    """
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([guarded(c) if isinstance(c, str) else c for c in row] for row in rows)
    written = text.getvalue()
    # Excel takes a file for UTF-8 only if a byte-order mark says so.
    return written if written.isascii() else "\ufeff" + written
