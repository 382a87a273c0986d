"""From the columns that say whether an element is there to its status."""

import re
from collections import Counter
from collections.abc import Sequence

from netnines.formats.profiles import pattern, profile, word_set
from netnines.formats.tabular.cells import as_truth, is_blank, is_error_value
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.sample import rough_number
from netnines.formats.tabular.status_words import Status, flag_headers, status_by_word
from netnines.formats.tabular.synonyms import header_key, header_words
from netnines.model.columns import Column
from netnines.model.errors import counted, some
from netnines.model.typed import as_number, as_text

_Meanings = dict[str, Status]
_REMARK = re.compile(r"\s*[(\[,;:].*|[\s_-]*(?:q[1-4]\W*)?(?:19|20)[0-9]{2}.*", re.IGNORECASE)
_DASH = re.compile(r" [-\u2013\u2014] ")
_YEAR = re.compile(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])")
_UNTIL = re.compile(r"\b(?:until|till|to|through|bis|hasta|ends?|expires?|eol)\b", re.IGNORECASE)
_WEIGHTS = {None: 0, "live": 1, "out": 2, "planned": 3}
_LONGEST_CODE = 2  # 'OK', 'ON' and 'NC' are provinces too


def statuses(table: RawTable, declared: Column) -> list[Status | None]:
    """Of several columns the least live one decides; but what is planned is not yet in service."""
    found: list[Status | None] = [None] * len(table)
    weights = [0] * len(table)
    for column in table.columns[declared.name]:
        texts = ["" if is_blank(cell) else cell_text(cell) for cell in column.cells]
        meanings = _meanings(table, column, Counter(filter(None, texts)))
        if meanings is None:
            table.unread.append(column)
            continue
        if any(map(is_error_value, set(texts) - meanings.keys())):
            for row in range(len(table)):
                table.require_value(row, column)
        names_it = _names_its_status(column)
        for row, status in enumerate(map(meanings.get, texts)):
            weight = _WEIGHTS[status] + 2 * (status == "out" and names_it)
            if weight > weights[row]:
                found[row], weights[row] = status, weight
    return found


def cell_text(cell: object) -> str:
    """An API gives a choice as a record, such as {'value': 'planned', 'label': 'Planned'}."""
    if isinstance(cell, dict):
        cell = next((cell[key] for key in ("value", "name", "label") if key in cell), cell)
    return as_text(cell)


def quoted(texts: Sequence[str], most: int = 5) -> str:
    return some([repr(text[:40]) for text in texts], most)


def status_of(text: str) -> Status | None:
    """The status that a word names.

    >>> [status_of(text) for text in ("In Service", "Planned (2027)", "außer Betrieb", "blue")]
    ['live', 'planned', 'out', None]
    >>> [status_of(text) for text in ("Active - pending disconnect", "Active (planned)")]
    ['live', None]
    """
    key, text, known = header_key(text), text[:80], status_by_word()
    if key in known:
        return known[key]
    if text.upper() in ("N/O", "N.O.", "N.O"):
        return "out"
    if pattern("status", "ending").fullmatch(key):  # what is yet to go is still there
        return "live"
    head = _REMARK.sub("", text)
    status = known.get(header_key(head))
    # After a dash may come the status proper, as in 'Installed - awaiting splicing'.
    word, *remark = _DASH.split(text, 1)
    if remark and known.get(header_key(word)) == "live":
        rest = header_key(remark[0])
        is_ending = pattern("status", "ending").fullmatch(rest)
        return "live" if is_ending or known.get(rest) == "live" else status
    return None if status == "live" and _takes_back(text[len(head) :]) else status


def _takes_back(remark: str) -> bool:
    """Whether a remark speaks against the word before it, as in 'Built (not yet lit)'."""
    key = header_key(remark)
    if pattern("status", "ending").fullmatch(key):
        return False
    words = [key, *header_words(remark)]
    known = status_by_word()
    return key == "no" or any(w == "not" or known.get(w, "live") != "live" for w in words)


def year_in(text: str) -> int | None:
    found = _YEAR.search(text)
    return int(found[0]) if found else None


def _names_its_status(column: RawColumn) -> bool:
    key = header_key(column.header)
    if key in flag_headers() or key in word_set("headers", "counts"):
        return False
    return any(isinstance(cell, str | dict) and as_truth(cell) is None for cell in column.cells)


def _meanings(table: RawTable, column: RawColumn, texts: Counter[str]) -> _Meanings | None:
    """The status for each text of a column; None if the column is about something else."""
    key, asked = header_key(column.header), column.rank < 0
    if key in word_set("headers", "counts"):
        return _counts(table, column, texts)
    yes, no = flag_headers().get(key, ("live", "out"))
    meanings = _open_or_closed(table, column, texts)
    for text in texts.keys() - meanings.keys():
        truth = as_truth(text)
        if status := status_of(text) if truth is None else (yes if truth else no):
            meanings[text] = status
    unknown = [text for text in texts if text not in meanings]
    if key in flag_headers() and not asked and any(as_number(t) or year_in(t) for t in unknown):
        return None
    if key in word_set("headers", "loose_status") and not asked:
        has_words = any(len(text) > _LONGEST_CODE or not text.isascii() for text in meanings)
        if not has_words and (unknown or not all(map(str.isdigit, meanings))):
            return None
    dated = [t for t in sorted(meanings) if meanings[t] == "live" and not _UNTIL.search(t)]
    if ahead := [t for t in dated if (year := year_in(t)) and year > table.year_to_judge(column)]:
        table.warn(
            "live-in-future",
            f"{column.header!r} holds {quoted(ahead)}, which counted "
            "as live, though that year is to come. Write live or planned.",
        )
    if unknown:
        rows = counted(sum(texts[text] for text in unknown), table.kind[:-1])
        table.warn(
            "unknown-status",
            f"{column.header!r} holds {quoted(unknown)}, which is no "
            f"known status, so {rows} counted as live. Write live, planned or out, or skip the "
            "column with " + table.column_fix("status") + ".",
        )
    return meanings


def _open_or_closed(table: RawTable, column: RawColumn, texts: Counter[str]) -> _Meanings:
    """An open switch carries nothing, but an open pipe does. Most of a network is in use."""
    switch_words = profile("status")["switch_words"]
    closed, opened = ([t for t in texts if header_key(t) in words] for words in switch_words)
    live, out = sorted((closed, opened), key=lambda words: -sum(map(texts.__getitem__, words)))
    if not out and 2 * sum(map(texts.__getitem__, live)) <= texts.total():
        live, out = ([], opened) if opened else ([], [])
    if out:
        table.warn(
            "open-or-closed",
            f"{out[0]!r} in {column.header!r} was taken as out of service, but it means one thing "
            "for a switch and another for a pipe. Write live or out to settle it.",
        )
    return {**dict.fromkeys(live, "live"), **dict.fromkeys(out, "out")}


def _counts(table: RawTable, column: RawColumn, texts: Counter[str]) -> _Meanings | None:
    counts = {text: count for text in texts if (count := rough_number(text)) is not None}
    if len(counts) < len(texts) or table.kind != "links":
        return None
    if 2 * sum(texts[text] for text, count in counts.items() if not count) > len(table):
        return None  # mostly 0: a yes or no, or a count of something else
    if several := sum(texts[text] for text, count in counts.items() if count > 1):
        table.warn(
            "several-circuits",
            f"{column.header!r} gives more than one circuit for {counted(several, 'link')}, but "
            "each row was read as one link that fails as a whole. If they fail apart, give "
            + table.column_fix("parallel_links", column.header)
            + ".",
        )
    return {text: "live" if count else "out" for text, count in counts.items()}
