"""Signs, in a column that was not read, that some of a table's elements are not there."""

from collections import Counter
from collections.abc import Sequence

from netnines.formats.profiles import pattern, word_set
from netnines.formats.tabular.cells import as_truth
from netnines.formats.tabular.quantities import is_harmless
from netnines.formats.tabular.raw import RawColumn
from netnines.formats.tabular.sample import rough_number, sampled, sampled_numbers
from netnines.formats.tabular.status import cell_text, quoted, status_of, year_in
from netnines.formats.tabular.status_words import flag_headers, status_by_word
from netnines.formats.tabular.synonyms import header_key, header_words
from netnines.formats.tabular.table import Table
from netnines.model.columns import COLUMNS
from netnines.model.errors import counted
from netnines.model.text import Words

_MOST_STATUS_WORDS = 12
_CODES = ({"nc", "no"}, {"a", "i"}, {"a", "i", "p"}, {"a", "p", "r"}, {"lit", "dark"})
_USUAL_SHARE_IN_USE = 0.7


def warn_of_unread_status(table: Table, column: RawColumn) -> None:
    if "status" not in COLUMNS[table.kind] or "status" in table.skipped:
        return
    header, key = column.header, header_key(column.header)
    is_end_date = pattern("status", "end_date").search(key)
    is_dated = bool(is_end_date or pattern("status", "start_date").search(key))
    words = header_words(header[:200])
    is_flag = words == ["n", "o"] or not word_set("status", "flag_words").isdisjoint(words)
    is_count = bool(pattern("status", "count").fullmatch(key))
    is_telling = is_dated or is_flag or is_count or _speaks_of_status(header)
    if not is_telling and not {0, 1}.issuperset(sampled_numbers(column)):
        return
    # The rows that a column of status has left out already need no warning.
    rows = zip(column.cells, table["status"], strict=False)
    cells = [cell for cell, status in rows if status in (None, "live")]
    has_few = len({*map(cell_text, sampled(cells))}) <= _MOST_STATUS_WORDS
    if has_few or is_dated:
        texts = sorted({*map(cell_text, cells)} - {""})
    else:
        texts = [cell for cell in cells if isinstance(cell, str)]
    remedy: Words = "add a column status of live, planned or out"
    skip: Words = "give " + table.column_fix("status")
    if has_few and (found := [*filter(_is_absent, texts)]):
        if all(map(status_of, texts)):
            remedy = "give " + table.column_fix("status", header)
    elif has_few and len(texts) > 1 and {*map(str.casefold, texts)} <= word_set("status", "states"):
        found = texts
    elif is_count:
        found = [text for text in texts if rough_number(text) == 0]
    elif is_flag and has_few and len({bool(as_truth(cell)) for cell in cells}) > 1:
        found = [] if None in map(as_truth, texts) else texts
    elif note := pattern("status", "in_a_note").search("\n".join(texts).casefold()):
        found = [note[0]]
    elif is_dated and any(map(year_in, texts)):
        today = table.year_to_judge(column)
        years = range(1, today) if is_end_date else range(today + 1, 2100)
        found = [text for text in texts if year_in(text) in years]
    else:
        differ = has_few and len(texts) > 1 and not all(map(status_of, texts))
        found = texts if differ and _speaks_of_status(header) else []
        if {*map(header_key, texts)} in _CODES:
            found = texts
        elif differ and not found and not is_harmless(header):
            found = _exceptions(Counter(filter(None, map(cell_text, cells))))
    if not found:
        return
    # To name or to skip the status would drop the columns that are read.
    unread = {*map(id, table.unread)}
    if read := [each for each in table.columns.get("status", ()) if id(each) not in unread]:
        remedy, skip = f"say so in {read[0].header!r}", "delete it"
    said = f"{header!r} was not read, but holds {quoted(found, 3)}. If it says which {table.kind} "
    table.warn("unread-status", said + "are there, " + remedy + "; if not, " + skip + ".")


def warn_of_zero_capacity(table: Table) -> None:
    """A 0 among capacities is a link to be built in some tools, and no limit in others."""
    statuses = table.values.get("status", ())
    rating = pattern("status", "rating")
    ratings = [each for each in table.unread if rating.fullmatch(header_key(each.header))]
    # PyPSA's optimum holds what was built on top of the nominal rating.
    ratings.sort(key=lambda each: not header_key(each.header).endswith("opt"))
    for column in [*table.columns.get("capacity", ()), *ratings][:1]:
        texts = list(map(str, column.cells))
        zeros = {text for text in set(texts) if text[:1] == "0" and rough_number(text) == 0}
        rows = [row for row, text in enumerate(texts) if text in zeros] if zeros else []
        if 2 * len(rows) > len(texts):
            return
        for each in table.columns.get("candidate", ()):
            rows = [row for row in rows if not as_truth(each.cells[row])]
        if rows := [row for row in rows if not (statuses and statuses[row])]:
            skip = "" if statuses else "; or, to count them, give " + table.column_fix("status")
            ends = " and ".join(cell_text(end.cells[rows[0]]) for end in table.ends)
            said = (
                f"{column.header!r} is 0 for {counted(len(rows), 'link')}, as between {ends}, "
                "which counted as live. Give each a status of live, planned or out"
            )
            table.warn("zero-capacity", said + skip + ".", rows[0])


def _exceptions(texts: Counter[str]) -> list[str]:
    """The values that stand out where most rows say yes, or have a word for 'in service'."""
    usual, count = texts.most_common(1)[0]
    others = sorted(texts.keys() - {usual})
    if count < _USUAL_SHARE_IN_USE * texts.total():
        return []
    if as_truth(usual):
        return others if all(as_truth(text) is False for text in others) else []
    if status_of(usual) != "live" or (len(usual) <= 2 and usual.isascii() and _are_codes(others)):
        return []
    harmless = word_set("status", "other_than_live")
    return [t for t in others if status_of(t) != "live" and header_key(t) not in harmless]


def _are_codes(texts: Sequence[str]) -> bool:
    """'OK' and 'ON' are provinces among other provinces."""
    return all(len(text) <= 3 and text.isupper() for text in texts)


def _is_absent(text: str) -> bool:
    is_word = len(text) > 3 or not text.isascii() or text.casefold() in ("oos", "nop", "n/o")
    return is_word and status_of(text) in ("planned", "out")


def _speaks_of_status(header: str) -> bool:
    words = [] if is_harmless(header) else header_words(header[:200])
    return any(
        word in word_set("status", "status_words")
        or (len(word) > 5 and word in flag_headers() and word in status_by_word())
        for word in (*words, *map(str.__add__, words, words[1:]))
    )
