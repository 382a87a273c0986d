"""Unread headers that have a word for something that changes the model."""

import re

from netnines.formats.profiles import profile
from netnines.formats.tabular.cells import as_truth, is_blank
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.status import cell_text, status_of
from netnines.formats.tabular.synonyms import header_key, header_words
from netnines.model.columns import COLUMNS
from netnines.model.text import Words, option

_CODE = "unread-model-column"


def warn_of_changes(table: RawTable, column: RawColumn) -> bool:
    """Gives whether the header has such a word."""
    words = " ".join(header_words(column.header[:200]))
    for change in profile("changes")["changes"]:
        field = change.get("field")
        if (
            change.get("table", table.kind) != table.kind
            or ("beside" in change and not table.has(change["beside"]))
            or (field and field not in COLUMNS[table.kind])
            or not re.search(rf"\b(?:{'|'.join(change['words'])})\b", words)
        ):
            continue
        texts = {cell_text(cell) for cell in column.cells if not is_blank(cell)}
        meanings = {*map(_meaning, texts)}
        holds = change.get("holds")
        if (
            change.get("unless") in meanings
            or header_key(column.header) in table.harmless
            or (
                holds == "counts" and not all(text.removesuffix(".0").isdecimal() for text in texts)
            )
        ):
            continue
        if field not in table.skipped and meanings - {*change.get("quiet", ())}:
            said = f"{column.header!r} was not read, but seems to give {change['what']}. "
            fits = holds in ("names", "counts") or (holds and None not in map(as_truth, texts))
            table.warn(_CODE, said + _remedy(table, field, column.header if fits else None) + ".")
        return True
    return False


def _meaning(text: str) -> str:
    if (truth := as_truth(text)) is not None:
        return "yes" if truth else "no"
    return "live" if len(text) > 4 and status_of(text) == "live" else header_key(text)


def _remedy(table: RawTable, field: str | None, header: str | None) -> Words:
    if field is None or table.has(field):
        return "The figures leave that out. If that is right, give " + option("accept", _CODE)
    read = table.column_fix(field, header) if header else option("column", {"NAME": "HEADER"})
    return "If so, read it with " + read + "; if not, give " + table.column_fix(field)
