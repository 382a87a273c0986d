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

    def sheet(name: str) -> Sheet:
        records = unnested(lists[name], document.settings, kind, "nodes", "groups")
        headers = list(dict.fromkeys(chain.from_iterable(records)))
        if len(headers) * len(records) > MOST_CELLS:
            raise too_many_cells(name, document.file)
        rows = [["" if each.get(key) is None else each[key] for key in headers] for each in records]
        return Sheet(name, [[*headers], *rows], Looks(has_lines=False), document.file)

    return Book(document, [*lists], sheet, noun="list")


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
    elif isinstance(value, dict):
        records = [*value.values()]
        if len(records) > 1 and are_objects(records) and _are_alike(records):
            yield path, [{"id": key, **record} for key, record in value.items()]
        else:
            for key, inner in value.items():
                yield from _lists(inner, (*path, key))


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
