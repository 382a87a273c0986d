"""Lists with no header: 'u v', 'u v availability' or 'u v {attributes}' on each line."""

import ast
import re
from typing import Any

from netnines.formats.assemble.build import Draft
from netnines.formats.files.document import Document
from netnines.formats.readers.delimited import split_rows
from netnines.formats.tabular.bad_rows import skipped_or_refused
from netnines.formats.tabular.cells import is_error_value
from netnines.formats.tabular.raw import table_of_records
from netnines.formats.tabular.synonyms import header_key
from netnines.model.columns import COLUMNS
from netnines.model.errors import InputError
from netnines.model.text import Text, fix, option
from netnines.model.typed import as_number, as_text

# A '#' between a line's braces is part of an attribute.
_COMMENT = re.compile(r"(?m)^[ \t]*+(?:[#%]|//).*|\{[^\n]{0,9999}\}|[ \t]#(?:[ \t].*|$)")
_LONGEST_ATTRIBUTES = 100_000
_ATTRIBUTES = re.compile(r"[ \t,;|]\{")
_NUMPY_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:(True|False)_|\w+\(([^()]*)\))")
_NOT_A_NUMBER = re.compile(r"(?<=': )nan(?=[,}])")
_TUPLE = re.compile(r"(\([^(),\n\"]*+,[^()\n\"]*+\))")
_WEIGHT = "weight"  # NetworkX's name for the third item
_ADD_A_HEADER = "Add a header such as source,target,length_km"

_Rows = list[tuple[int, list[str]]]


def read(document: Document) -> Draft:
    file, settings = document.file, document.settings
    rows = _rows(without_comments(document.text), file)
    as_weights = settings.named_header("links", "availability") == "" or any(
        header_key(settings.named_header("links", field) or "") == _WEIGHT
        for field in COLUMNS["links"]
    )
    odd = [(line, len(cells)) for line, cells in rows if len(cells) not in (2, 3)]
    faults = [_uneven_line(count, file, line) for line, count in odd]
    if len(faults) == len(rows) > 0:
        raise faults[0]
    document.remarks += skipped_or_refused(faults, settings)
    rows = [(line, cells) for line, cells in rows if len(cells) in (2, 3)]
    records = [_record(cells, as_weights, file, line) for line, cells in rows]
    table = table_of_records("links", records, settings, file, (line for line, _ in rows))
    for position, end in enumerate(("source", "target")):
        table.put(end, [cells[position] for _, cells in rows])
    thirds = {cells[2] for _, cells in rows if len(cells) == 3 and not cells[2].startswith("{")}
    if thirds and not as_weights:
        said = "The file has no header, so its third column was read as availability"
        if all((typed := as_number(each)) and typed.with_point in (0, 1) for each in thirds):
            skip = fix(column={"availability": ""}) + " skips it."
            table.warn("unit-weights", f"{said}, but it looks like unit weights. " + skip)
        else:
            table.assume("third-column-availability", f"{said}.")
    if len(rows) > 2 and rows[0][1][1] == str(len(rows) - 1):
        others = {name for _, cells in rows[1:] for name in cells[:2]}
        if rows[0][1][0] == str(len(others)):
            said = f"Line {rows[0][0]} was read as a link"
            table.warn("counts-as-link", f"{said}; delete it if it counts the nodes and links.", 0)
    return Draft(table)


def starts_with_a_link(text: str) -> bool:
    """Whether the first row is data, and not a header whose names are unknown."""
    text = without_comments(text)
    rows = _rows(text, None)
    if not rows or len(rows[0][1]) not in (2, 3):
        return False
    first = rows[0][1]
    if len(first) == 3:
        return first[2].startswith("{") or as_number(first[2]) is not None
    if _separator(text) == " " or all(len(name) == 1 or name.isdigit() for name in first):
        return True
    return any(name in first for _, cells in rows[1:] for name in cells)


def without_comments(text: str) -> str:
    def kept(comment: re.Match[str]) -> str:
        first = re.split(r"[\s,;]", comment[0].strip(), maxsplit=1)[0]
        is_data = first.startswith("{") or (is_error_value(first) and first.strip("#"))
        return comment[0] if is_data else ""

    return _COMMENT.sub(kept, text)


def _separator(text: str) -> str:
    first = _TUPLE.sub("node", text.lstrip().partition("\n")[0].partition("{")[0].rstrip())
    words = first.split()
    if (
        len(words) == 3
        and not any(sign in words[0] + words[1] for sign in ",;")
        and "\t" not in first
    ):
        return " " if as_number(words[2]) or "," not in first else ","
    return next((each for each in ("\t", ";", ",", "|") if each in first), " ")


def _rows(text: str, file: str | None) -> _Rows:
    separator = _separator(text)
    attributes = {}
    if "{" in text:
        parts = [split_attributes(line) for line in text.split("\n")]
        text = "\n".join(ends for ends, _ in parts)
        attributes = {line: [rest] for line, (_, rest) in enumerate(parts, 1) if rest}
    rows = []
    for line, row in split_rows(_quoted_tuples(text), separator, file):
        cells = list(map(as_text, row))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append((line, cells + attributes.get(line, [])))
    return rows


def split_attributes(line: str) -> tuple[str, str]:
    """What stands before a line's dictionary of attributes, and that dictionary or nothing."""
    found = _ATTRIBUTES.search(line)
    return (line[: found.start()], line[found.end() - 1 :].strip()) if found else (line, "")


def items_in(line: str, separator: str) -> list[str]:
    rows = split_rows(_quoted_tuples(line), separator, None)
    return [text for _, cells in rows for text in map(as_text, cells) if text] or [line.strip()]


def _quoted_tuples(text: str) -> str:
    """NetworkX writes the nodes of a grid as (0, 1), with no quotes."""
    return _TUPLE.sub(r'"\1"', text) if text.lstrip().startswith("(") else text


def _uneven_line(count: int, file: str, line: int) -> InputError:
    cause = f"a line of an edge list is 'u v' or 'u v availability', but this has {count}"
    remedy = "Put quotes round names with spaces. For more columns, add a header, or give "
    naming = option("column", {"source": "#1", "target": "#2"})
    return InputError(cause, remedy + naming, file, line)


def _record(cells: list[str], as_weight: bool, file: str, line: int) -> dict[str, Any]:
    if len(cells) == 2:
        return {}
    if cells[2].startswith("{"):
        return attributes_in(cells[2], file, line)
    if as_weight:
        return {_WEIGHT: cells[2]}
    typed = as_number(cells[2])
    # Not percentages, as a table's would be: here, numbers above 1 are more likely weights.
    if typed is None or (not typed.unit and min(v for v in typed[:2] if v is not None) > 1):
        cause = f"the third item is {cells[2][:40]!r}, which is not an availability"
        remedy = Text.of("Give one from 0 to 1")
        if typed:
            remedy += ". If it is a length, give " + fix(column={"length_km": _WEIGHT})
        remedy += "; skip it with " + fix(column={"availability": ""})
        raise InputError(cause, remedy, file, line, "third-column-unknown")
    return {"availability": cells[2]}


def attributes_in(text: str, file: str | None, line: int) -> dict[str, Any]:
    """The dictionary that NetworkX's write_edgelist puts after the ends."""
    plain = _NOT_A_NUMBER.sub("None", _NUMPY_SCALAR.sub(r"\1\2", text[:_LONGEST_ATTRIBUTES]))
    try:
        return {} if text == "{}" else dict(ast.literal_eval(plain).items())
    except (ValueError, SyntaxError, TypeError, AttributeError, MemoryError, RecursionError):
        raise InputError("the attributes cannot be read", _ADD_A_HEADER, file, line) from None
