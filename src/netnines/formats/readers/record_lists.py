"""JSON and XML of any shape, whose lists of records are read as the sheets of a workbook are."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any

from netnines.formats.assemble.build import Draft
from netnines.formats.files.document import Document
from netnines.formats.files.markup import Element
from netnines.formats.readers.book import Book, kind_called
from netnines.formats.readers.json_values import are_objects, parse_json
from netnines.formats.tabular.cells import literal
from netnines.formats.tabular.nested import Records, unnested
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.sheet import MOST_CELLS, Looks, Sheet, too_many_cells
from netnines.model.columns import Kind
from netnines.model.errors import InputError


def read(document: Document) -> Draft:
    return book(document).draft()


def book(document: Document, kind: Kind = "links") -> Book:
    if document.text.lstrip().startswith("<"):
        lists = lists_in(_as_values(document.xml))
        what = f"XML that starts with <{document.xml.tag[:40]}>"
    else:
        lists, what = lists_in(parse_json(document.text, document.file)), "JSON"
    if not lists:
        cause = f"this is {what}, with no list of {kind}, which cannot be read"
        raise InputError(cause, "Give a table, or a list of records", document.file)
    if kind == "links" and "links" not in lists:
        lists = _with_neighbours_as_links(lists, document.settings)

    def sheet(name: str) -> Sheet:
        records = unnested(lists[name], document.settings, kind, "nodes", "groups")
        headers = list(dict.fromkeys(chain.from_iterable(records)))
        if len(headers) * len(records) > MOST_CELLS:
            raise too_many_cells(name, document.file)
        rows = [["" if each.get(key) is None else each[key] for key in headers] for each in records]
        return Sheet(name, [[*headers], *rows], Looks(has_lines=False), document.file)

    return Book(document, [*lists], sheet, noun="list")


def _with_neighbours_as_links(lists: dict[str, Records], settings: Settings) -> dict[str, Records]:
    """Where the key that is named as the target holds a list, each of its items is a link.

    The record's other keys are about its node, so they stay where they are.
    """
    source = settings.named_header("links", "source") or ""
    key, _, inner = (settings.named_header("links", "target") or "").partition(".")
    links = [
        {source: record[source], key: item}
        for record in chain.from_iterable(lists.values())
        if isinstance(record.get(key), list) and not isinstance(record.get(source), list | None)
        for item in record[key]
    ]
    if not links or inner.isdigit():
        return lists
    rest: dict[str, Records] = {
        name: [{k: cell for k, cell in record.items() if k != key} for record in records]
        for name, records in lists.items()
    }
    return {"links": links, **rest}


def lists_in(top: Any) -> dict[str, Records]:
    """Each is called by its key, or by its whole path where keys repeat."""
    found = dict(_lists(top, ()))
    uses = Counter(path[-1:] for path in found)
    return {
        ".".join(path[-1:] if uses[path[-1:]] == 1 else path) or "records": records
        for path, records in found.items()
    }


def _lists(value: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Records]]:
    if value and are_objects(value):
        yield path, value
        if len(value) == 1:  # perhaps the one network of a list of them
            yield from _lists(value[0], path)
    elif _lists_neighbours(value):
        yield path, [{"source": key, "target": other} for key in value for other in value[key]]
    elif isinstance(value, dict):
        records = [*value.values()]
        is_table = len(records) > 1 and are_objects(records) and _are_alike(records)
        if is_table and not any(map(_lists_neighbours, records)):
            yield path, [{"id": key, **record} for key, record in value.items()]
        else:
            for key, inner in value.items():
                yield from _lists(inner, (*path, key))


def _lists_neighbours(value: Any) -> bool:
    """Whether each key has a list of other keys, and is on some link, so that none is lost."""
    if not isinstance(value, dict) or not all(isinstance(each, list) for each in value.values()):
        return False
    items = [*chain.from_iterable(value.values())]
    if not items or any(str(item) not in value for item in items):
        return False
    return {key for key in value if not value[key]} <= {*map(str, items)}


def _are_alike(records: Records) -> bool:
    """Whether they are the rows of a table that is keyed by id, and not the parts of a document."""
    return 2 * sum(map(len, records)) > len(records) * len({*chain.from_iterable(records)})


def _as_values(element: Element) -> Any:
    """Attributes and children are keys. Children that share a tag, or are elements, are a list."""
    if not element.children and not element.attributes:
        return literal(element.text)
    record: dict[str, Any] = {key: literal(text) for key, text in element.attributes.items()}
    if element.text:
        record[element.tag] = literal(element.text)
    by_tag: dict[str, list[Any]] = {}
    for child in element.children:
        by_tag.setdefault(child.tag, []).append(_as_values(child))
    for tag, values in by_tag.items():
        is_list = len(values) > 1 or (are_objects(values) and kind_called(f"{tag}s"))
        record[tag] = values if is_list else values[0]
    return record
