"""JSON within the limits on size, and ways to look into values whose shape is not known."""

import json
import re
from collections.abc import Callable
from itertools import accumulate
from typing import Any, TypeGuard

from netnines.formats.files.document import Document
from netnines.formats.files.markup import MOST_ELEMENTS
from netnines.formats.files.text import DEEPEST_NESTING, too_deep
from netnines.formats.tabular.cells import literal
from netnines.formats.tabular.grid import table_of_rows
from netnines.formats.tabular.raw import RawTable
from netnines.model.errors import InputError

_NOT_BRACKETS = re.compile(r'"(?:[^"\\]++|\\.?)*+"?|[^"\[\]{}]++')
_STEP = {"[": 1, "{": 1, "]": -1, "}": -1}


def parse_json(text: str, file: str, parse_float: Callable[[str], object] = literal) -> Any:
    for opener, what in ("{", "objects"), ("[", "lists"):  # each takes 30 times its text in memory
        if text.count(opener) > MOST_ELEMENTS:
            cause = f"there are more JSON {what} than the limit of {MOST_ELEMENTS:,}"
            raise InputError(cause, "Remove what is not the network", file, code="too-large")
    depths = accumulate(map(_STEP.__getitem__, _NOT_BRACKETS.sub("", text)))
    if any(map(DEEPEST_NESTING.__lt__, depths)):
        raise too_deep(file)

    def without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
        record = dict(pairs)
        if len(record) < len(pairs):
            for key, value in pairs:
                if record[key] is not value and record[key] != value:
                    raise InputError(f"an object gives {key[:40]!r} twice", "Delete one", file)
        return record

    try:
        return json.loads(
            text, parse_float=parse_float, object_pairs_hook=without_repeats, strict=False
        )
    except InputError:
        raise
    except json.JSONDecodeError as error:
        cause = f"this is not JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
        remedy = "Check that it is complete, with no comments and no comma after the last item"
        raise InputError(cause, remedy, file, error.lineno) from None
    except ValueError:
        raise InputError("a number has thousands of digits", "Shorten it", file) from None


def links_table(headers: list[str], rows: list[list[Any]], document: Document) -> RawTable:
    """Rows of JSON values, read as those of a sheet are. They have no lines."""
    cells = ((0, ["" if cell is None else cell for cell in row]) for row in [headers, *rows])
    table = table_of_rows([*cells], 0, "links", document.settings, document.file)
    table.lines = [None] * len(table)
    return table


def are_objects(value: object) -> TypeGuard[list[dict[str, Any]]]:
    return isinstance(value, list) and all(isinstance(each, dict) for each in value)


def inside(value: Any, *keys: str) -> Any:
    """What stands under these keys, one within the other, or None."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value
