"""From rows of cells, as a CSV file or a sheet has them, to a RawTable."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from netnines.formats.tabular.cells import is_blank, is_error_value
from netnines.formats.tabular.even_rows import Row as Row
from netnines.formats.tabular.even_rows import cells_at, lines_of
from netnines.formats.tabular.headers import Matches, match_headers
from netnines.formats.tabular.matrix import heads_a_matrix, table_of_matrix
from netnines.formats.tabular.raw import RawTable, table_of_columns
from netnines.formats.tabular.seen import FIRST_ROWS, see
from netnines.formats.tabular.settings import Settings, no_such_column
from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.totals import is_total_word, names_a_total, sums_up
from netnines.formats.tabular.unit_rows import units_in_row, with_units
from netnines.model.columns import Kind, required_columns
from netnines.model.errors import InputError, some
from netnines.model.remarks import assumption
from netnines.model.text import option
from netnines.model.typed import as_number, as_text, as_texts

ROWS_ABOVE_HEADER = 50
_MOST_HEADERS = 200
_MOST_DOUBTS = 50
_RULE = re.compile(r"[-\u2013\u2014=_:+\[\]() ]*")


class Header(NamedTuple):
    """How many fields a header names, and its position among the rows."""

    fields: int
    position: int


def find_header(rows: Sequence[Row], kind: Kind, settings: Settings) -> Header | None:
    best = None
    for position, (_, cells) in enumerate(rows[:ROWS_ABOVE_HEADER]):
        headers = [as_text(cell) for cell in cells]
        matches = match_headers(kind, headers, settings)
        if not all(field in matches for field in required_columns(kind)):
            if kind == "demands" and heads_a_matrix(rows[position:]):
                return Header(len(required_columns(kind)), position)
            continue
        # 'In service' and 'Active' are cells as often as they are headers.
        if kind == "links" and len(matches) == 2 + (position > 0 and "status" in matches):
            ends = [matches[end][0] for end in ("source", "target")]
            if ends[0].rank >= 0 and _is_a_link(rows, position, [end.position for end in ends]):
                continue
        # A title such as 'Site' may name a field, but the header below it names more.
        if best is None or len(matches) > best.fields:
            best = Header(len(matches), position)
        if len(matches) > 1:
            break
    return best


def with_numbered_header(rows: Sequence[Row]) -> list[Row]:
    width = max((len(cells) for _, cells in rows), default=0)
    return [(0, [f"#{number}" for number in range(1, width + 1)]), *rows]


def _is_a_link(rows: Sequence[Row], position: int, ends: list[int]) -> bool:
    """The row 'a,b' spells the names of two end columns, but it may well be data."""
    cells = rows[position][1]
    names = [as_text(cells[end]) for end in ends]
    if len(cells) == 3 and as_number(cells[2]):
        return True
    letters = len(names[0]) == 1
    rest = [row for _, row in (rows if letters else rows[:position]) if row != cells]
    others = {as_text(row[end]) for row in rest if max(ends) < len(row) for end in ends}
    if letters and len(cells) == 2 and names != ["u", "v"] and all(len(n) == 1 for n in others):
        return True
    return not others.isdisjoint(names)


def missing_header(
    rows: Sequence[Row], kind: Kind, settings: Settings, file: str | None
) -> InputError:
    line, cells = max(rows[:ROWS_ABOVE_HEADER], key=lambda row: sum(map(bool, row[1])))
    headers = [text[:40] for text in map(as_text, cells[:_MOST_HEADERS]) if text]
    fields = required_columns(kind)
    texts = [*map(as_text, cells)]
    below = [row for row in rows[:ROWS_ABOVE_HEADER] if row[0] > line]
    matches: Matches = {}
    with suppress(InputError):  # the missing header is the fault to tell
        matches = match_headers(kind, texts[:_MOST_HEADERS], settings)
    see(settings.table_name(kind), file, texts, matches, partial(cells_at, below))
    for field in fields:
        named = settings.named_header(kind, field)
        if named and header_key(named) not in map(header_key, headers):
            return no_such_column(field, named, headers, file, line)
    cause = (
        f"a table of {kind} needs {' and '.join(map(repr, fields))} in its header, which has "
        f"{some([repr(header) for header in headers], 8) or 'nothing'}"
    )
    naming = option("column", dict.fromkeys(fields, "HEADER"))
    by_position = option("column", {field: f"#{at}" for at, field in enumerate(fields, 1)})
    remedy = "Add a header with those names, or give " + naming + "; with no header, " + by_position
    return InputError(cause, remedy, file, line, "missing-header")


def table_of_rows(
    rows: Sequence[Row], header_at: int, kind: Kind, settings: Settings, file: str | None
) -> RawTable:
    header_line, header_cells = rows[header_at]
    headers = [as_text(cell) for cell in header_cells]
    matches = match_headers(kind, headers, settings)
    if kind == "demands" and not all(field in matches for field in required_columns(kind)):
        return table_of_matrix(rows[header_at:], settings, file)
    first_rows = rows[header_at + 1 : header_at + 1 + FIRST_ROWS]
    see(settings.table_name(kind), file, headers, matches, partial(cells_at, first_rows))
    needed = [matches[field][0].position for field in required_columns(kind)]
    body, totals = _data_rows(rows[header_at + 1 :], headers, needed)
    square = kind == "links" and 1 < len(body) == len(headers) - 1
    if square and [as_text(row[0]) for _, row in body] == headers[1:]:
        remedy = "List one link a row, under the header source,target"
        raise InputError("this is an adjacency matrix", remedy, file, header_line)
    if body and (units := units_in_row(kind, matches, body[0][1], needed)):
        try:
            headers, matches = with_units(kind, headers, matches, units, settings)
        except InputError as error:
            error.file, error.line = file, body[0][0]
            raise
        body = body[1:]
    table = table_of_columns(
        kind, headers, matches, partial(cells_at, body), lines_of(body), settings, file
    )
    table.header_line = None if settings.has_no_header(kind) else header_line
    if above := [
        line
        for line, cells in rows[:header_at]
        if all(at < len(cells) and as_text(cells[at]) for at in {0, 1, *needed})
    ]:
        more = f", with {len(above) - 1} more" if len(above) > 1 else ""
        said = f"Line {above[0]} stands above the header, and was skipped{more}."
        table.remarks.append(assumption("rows-above-header", said, file, above[0]))
    for line in totals:
        said = f"{'Line' if file else 'Row'} {line} is a total, and was skipped."
        table.remarks.append(assumption("total-row", said, file, line))
    if kind == "nodes" and not headers[0]:
        table.row_labels = cells_at(body, 0)
    table.notes = [as_text(cell) for _, cells in rows[:header_at] for cell in cells[:20] if cell]
    return table


def _data_rows(
    rows: Sequence[Row], headers: list[str], needed: list[int]
) -> tuple[Sequence[Row], list[int]]:
    """The rows without blanks, dashes, comments, repeats of the header and totals; the totals."""
    body: list[Row] = []
    totals: list[int] = []
    section = doubts = 0
    keys = [as_texts(cells_at(rows, at)) for at in needed]
    header = headers[needed[0]]
    # Dashes stand at the top of a table, and totals at its top or bottom.
    outer = (cell for _, cells in (*rows[:2], *rows[-4:]) for cell in cells[: needed[0] + 1])
    if all(map(all, keys)) and header not in keys[0] and not any(map(_may_be_no_name, outer)):
        return rows, []
    for row, *names in zip(rows, *keys, strict=True):
        line, cells = row
        complete = all(names)
        if (
            complete
            and names[0] != header
            and not any(map(_may_be_no_name, {names[0], as_text(cells[0])}))
        ):
            body.append(row)
            continue
        texts = [text for text in map(as_text, cells) if text]
        if all(map(_RULE.fullmatch, texts)):
            continue
        if len(texts) > 1 and texts == [header for header in headers if header]:
            continue
        if not complete and texts[0].startswith("#") and not is_error_value(texts[0]):
            continue
        # Each test may read all the rows above, so those that fail are limited.
        if doubts < _MOST_DOUBTS and _is_total(cells, names, needed, body, section, headers):
            totals.append(line)
            section = len(body)
        else:
            doubts += 1
            body.append(row)
    return body, totals


def _may_be_no_name(cell: object) -> bool:
    return bool(text := as_text(cell)) and bool(names_a_total(text) or _RULE.fullmatch(text))


def _is_total(
    cells: Sequence[object],
    names: list[str],
    needed: list[int],
    body: list[Row],
    section: int,
    headers: list[str],
) -> bool:
    """``names`` are the row's id or ends. The rows since the last total start at ``section``."""
    label = next(filter(None, map(as_text, cells)))
    labelled = names_a_total(label)
    others = [name for name in names if name != label and not is_blank(name)]
    if is_total_word(label) and not others and (len(needed) > 1 or not all(names)):
        return True
    if not labelled and any(names):
        return False
    # A site may be called Total, so the figures must bear it out, and no end may be a site.
    if len(needed) > 1 and not all(
        as_number(name)
        and all(as_text(row[at]) != name for _, row in body for at in needed if at < len(row))
        for name in others
    ):
        return False
    above = [row for _, row in body]
    skipped = [at for at in needed if len(needed) > 1]
    skipped += [] if headers[0] else [0]  # an index, where 3 follows 0, 1 and 2
    return sums_up(cells, above[section:], skipped) or sums_up(cells, above, skipped)
