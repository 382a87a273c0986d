"""Sheets that were not read, but could hold links, or what a default stands in for."""

from collections.abc import Callable, Iterator

from netnines.formats.profiles import pattern
from netnines.formats.tabular.even_rows import cells_at
from netnines.formats.tabular.headers import match_headers
from netnines.formats.tabular.naming import TYPES
from netnines.formats.tabular.quantities import quantity_named
from netnines.formats.tabular.raw import MOST_JUDGED, RawTable
from netnines.formats.tabular.sample import sampled
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.sheet import Sheet
from netnines.formats.tabular.status import status_of
from netnines.formats.tabular.synonyms import header_key
from netnines.model.columns import FAILURE_COLUMNS, Kind
from netnines.model.errors import some
from netnines.model.remarks import Remark, warning
from netnines.model.text import Words, fix
from netnines.model.typed import as_number, as_text

PassedOver = Callable[[Kind], Iterator[Sheet]]
_MOST_TITLE_ROWS = 10
_NAMES_OF_LINKS = ("likely_links", "other_branches")


def other_links(sheets: PassedOver, used: str, file: str, settings: Settings) -> Iterator[Remark]:
    rivals, readable = [], []
    for sheet in sheets("links"):
        key = header_key(sheet.name)
        if pattern("headers", "not_the_network").search(key):
            continue
        is_so_named = any(pattern("headers", each).fullmatch(key) for each in _NAMES_OF_LINKS)
        if sheet.with_header("links", settings):
            readable.append(sheet.name)
        elif is_so_named and any(as_number(cell) for _, row in sheet.rows for cell in row):
            rivals.append(sheet.name)
    if names := [*map(repr, readable + rivals)]:
        said = f"The links were read from {used!r} alone, but there seem to be links in "
        remedy = "Name each that counts, as in " + settings.sheet_fix("links", used)
        if readable:
            remedy += ", or " + settings.sheet_fix("links", used, *readable)
        yield warning("links-on-other-sheets", f"{said}{some(names)} too. " + remedy + ".", file)


def missed_tables(
    sheets: PassedOver, kinds: list[Kind], links: RawTable, settings: Settings
) -> Iterator[Remark]:
    ends = {as_text(cell) for end in links.ends for cell in end.cells}
    missed = {}
    if not links.says_how_often:
        columns = [*links.columns.get("id", ()), *links.unread]
        columns += links.columns.get("class", ())
        keys = {each.header: {*map(as_text, sampled(each.cells))} - ends for each in columns}
        for sheet in sheets("links"):
            labels = _labels_of_failure_data(sheet) - {""}
            header = max(keys, key=lambda each: len(keys[each] & labels), default=None)
            if header and keys[header] & labels and not sheet.with_header("links", settings):
                missed[sheet.name] = _missed(sheet, _by_type(sheet, header, links, settings))
    for kind in kinds:
        for sheet in sheets(kind):
            if sheet.name not in missed and (held := _held(sheet, kind, links, ends, settings)):
                read, skip = settings.sheet_fix(kind, sheet.name), settings.sheet_fix(kind)
                words = f"{held} of {kind}. Read it with " + read + ", or skip it with " + skip
                missed[sheet.name] = _missed(sheet, words)
    yield from missed.values()


def _missed(sheet: Sheet, what: Words) -> Remark:
    said = f"{sheet.name!r} was not read, but seems to hold " + what + "."
    return warning("data-on-unread-sheet", said, sheet.file)


def _by_type(sheet: Sheet, header: str, links: RawTable, settings: Settings) -> Words:
    what = "failure data of links or their types"
    if settings.is_below or (links.has("id") and links.column("id").header == header):
        return f"{what}. Only columns beside the links count"
    read = fix(sheet=settings.sheet_entries(TYPES, sheet.name), column={"links.class": header})
    return f"{what}, by {header!r}. Read it with " + read


def _labels_of_failure_data(sheet: Sheet) -> set[str]:
    """What stands before the figures that are under a header of failure data."""
    labels: set[str] = set()
    for top, (_, cells) in enumerate(sheet.rows[:_MOST_TITLE_ROWS]):
        named = [at for at, cell in enumerate(cells[:MOST_JUDGED]) if quantity_named(as_text(cell))]
        for _, row in sheet.rows[top + 1 : top + MOST_JUDGED] if named else ():
            if any(as_number(row[at]) for at in named):
                labels.update(map(as_text, row[: named[0]]))
    return labels


def _held(sheet: Sheet, kind: Kind, links: RawTable, ends: set[str], settings: Settings) -> str:
    """What a table of this kind on the sheet would add, if anything."""
    if not (found := sheet.with_header(kind, settings)) or sheet.with_header("links", settings):
        return ""
    (_, headers), *rows = found[0][found[1].position :]
    matches = match_headers(kind, [*map(as_text, headers)], settings)
    names_ends = any(not ends.isdisjoint(map(as_text, row)) for _, row in rows[:MOST_JUDGED])
    if matches.keys() & FAILURE_COLUMNS and (kind == "nodes" or not names_ends):
        return "failure data"
    if not names_ends:
        return ""
    states = {
        as_text(c) for each in matches.get("status", ()) for c in cells_at(rows, each.position)
    }
    if len({status_of(text) or text for text in states if text}) > 1:
        return "the status"
    wanted = {"customers": "the customers", "groups": "the shared risks"}
    if not links.says_how_often and not links.has("length_km"):
        wanted["latitude"] = "the coordinates"
    return next((words for field, words in wanted.items() if field in matches), "")
