"""Rows that cannot be read: a refusal, or with ``skip_bad_rows`` a warning."""

from collections.abc import Sequence

from netnines.formats.tabular.settings import Settings
from netnines.model.errors import InputError, counted
from netnines.model.remarks import Remark, warning
from netnines.model.text import fix


def skipped_or_refused(faults: Sequence[InputError], settings: Settings) -> list[Remark]:
    """For a reader that has left out a row for each of the faults."""
    if faults and not settings.skip_bad_rows:
        raise offering_to_skip(faults[0])
    return [rows_skipped(faults[0], len(faults))] if faults else []


def offering_to_skip(error: InputError) -> InputError:
    stop = "" if error.remedy.endswith((".", "?")) else "."
    remedy = error._remedy + f"{stop} To leave out such rows, give " + fix(skip_bad_rows=True)
    return InputError(error._cause, remedy, error.file, error.line, error.code)


def rows_skipped(first: InputError, count: int) -> Remark:
    place = f" is on line {first.line}" if first.line else ""
    said = f"Left out {counted(count, 'row')} that could not be read. The first{place}: "
    return warning("bad-rows-skipped", said + first._cause + ".", first.file, first.line)
