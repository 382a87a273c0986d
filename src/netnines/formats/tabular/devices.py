"""The columns of breakers and disconnectors, and the links that are normally open."""

from collections.abc import MutableMapping, Sequence
from typing import Any

from netnines.formats.profiles import profile, word_set
from netnines.formats.tabular.cells import as_truth, is_blank
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.status import cell_text, status_of
from netnines.formats.tabular.status_words import flag_headers
from netnines.formats.tabular.synonyms import header_key, header_words
from netnines.model.columns import END_COLUMNS, Column
from netnines.model.errors import counted
from netnines.model.failure import FailureData
from netnines.model.typed import as_number

_ROWS_SEEN = 2000
_TOO_LOW = "No fault spreads without breakers, so a feeder's outages (SAIFI) come out too low."


def device_ends(table: RawTable, declared: Column) -> list[str | None]:
    """For each link 'source', 'target', 'both' or None."""
    column = table.column(declared.name)
    texts = ["" if is_blank(cell) else cell_text(cell) for cell in column.cells]
    stated = {text for text in set(texts) if text and as_truth(text) is not False}
    if stated and column.rank >= 0 and all(as_number(text) is not None for text in stated):
        table.unread.append(column)  # ratings, or the devices' own numbers
        return [None] * len(table)
    end_of = {word: end for end, words in profile("devices")["ends"].items() for word in words}
    ends = {text: end_of.get(header_key(text)) for text in stated}
    if unknown := [texts.index(text) for text, end in ends.items() if end is None]:
        remedy = "Write source, target or both, or skip the column with "
        remedy_words = remedy + table.column_fix(declared.name)
        fault = "which names no end of the link"
        raise table.bad_cell(min(unknown), column, fault, remedy_words, "unknown-end")
    return list(map(ends.get, texts))


def settle_devices(
    table: RawTable,
    values: MutableMapping[str, Sequence[Any]],
    failures: Sequence[FailureData | None],
) -> None:
    """Beside breakers or disconnectors, a link that is normally open is a standby link."""
    opened = _normally_open(table, values.get("status", ()))
    if any(any(values.get(name, ())) for name in END_COLUMNS):
        if opened:
            statuses = list(values["status"])
            standby = list(values.get("standby", [None] * len(table)))
            for row in opened:
                statuses[row], standby[row] = "live", True
            values["status"], values["standby"] = statuses, standby
            said = f"Taken as standby: {counted(len(opened), 'normally open link')}."
            table.assume("open-as-standby", said)
        return
    # Bare probabilities give no count of outages, and allow no standby link.
    if opened and not any(map(_is_bare_probability, failures)):
        _warn_of_open_links(table, opened)
    if headers := [repr(each.header) for each in table.unread if _tells_of_devices(each)]:
        table.warn(
            "devices-not-read",
            f"{', '.join(headers)} may tell of protection, and was not read. {_TOO_LOW} Write "
            "source, target or both in columns named breaker and disconnector.",
        )


def _normally_open(table: RawTable, statuses: Sequence[str | None]) -> dict[int, RawColumn]:
    """The rows that are out for no other reason, each with the column that says so."""
    if "out" not in statuses:
        return {}
    words = word_set("devices", "normally_open")

    def says_open(column: RawColumn, text: str) -> bool:
        if header_key(column.header) in words:
            return bool(as_truth(text))
        return header_key(text) in words or text.upper() in ("N/O", "N.O.", "N.O")

    opened = {}
    for row in (row for row, status in enumerate(statuses) if status == "out"):
        texts = [(column, cell_text(column.cells[row])) for column in table.columns["status"]]
        saying = [column for column, text in texts if says_open(column, text)]
        if saying and not any(_says_out(c, text) for c, text in texts if not says_open(c, text)):
            opened[row] = saying[0]
    return opened


def _says_out(column: RawColumn, text: str) -> bool:
    if (truth := as_truth(text)) is None:
        return status_of(text) == "out"
    yes, no = flag_headers().get(header_key(column.header), ("live", "out"))
    return (yes if truth else no) == "out"


def _warn_of_open_links(table: RawTable, opened: dict[int, RawColumn]) -> None:
    said = f"Left out: {counted(len(opened), 'normally open link')}. {_TOO_LOW} "
    said += "Add a column breaker. To count a link that is closed after a fault, "
    header = next(iter(opened.values())).header
    if header_key(header) in word_set("devices", "normally_open"):
        table.warn("open-left-out", said + "give " + table.column_fix("standby", header) + ".")
    else:
        table.warn("open-left-out", said + "make it live, with yes in a column standby.")


def _is_bare_probability(data: FailureData | None) -> bool:
    return bool(data and data.unavailability and not (data.mttr_hours or data.failures_per_hour))


def _tells_of_devices(column: RawColumn) -> bool:
    """By its header or by its cells. A column that is the same in every row places no device."""
    words = word_set("devices", "protection")
    texts = {cell_text(cell) for cell in column.cells[:_ROWS_SEEN]}
    if not words.isdisjoint(header_words(column.header)):
        return len(texts) > 1 or not any(as_number(text) is not None for text in texts)
    return not words.isdisjoint(text.casefold() for text in texts)
