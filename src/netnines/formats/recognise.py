"""Which format a file is in, and the reader of that format."""

import re
from importlib import import_module
from typing import Any

from netnines.formats.files.document import Document
from netnines.formats.files.registry import (
    CSV,
    EDGE_LIST,
    KMZ,
    READABLE,
    SECTIONS,
    WKT,
    Format,
    binary_format,
    known_formats,
    titles,
)
from netnines.model.errors import InputError

_RECORDS = Format("", "lists of records", "record_lists")
_HEAD = 1 << 16
_XML = re.compile(r"\s*+<[?!\w]")


def reader_of(format: Format, file: str) -> Any:
    if not format.module:
        remedy = format.remedy or f"Export the network as {titles()}"
        raise InputError(f"this is {format.title}, which cannot be read", remedy, file)
    return import_module(f"netnines.formats.readers.{format.module}")


def table_format(document: Document) -> Format:
    """The format of a file that is given as one table."""
    if found := binary_format(document.data):
        return found
    head = document.text[:_HEAD]
    if _XML.match(head) or re.match(READABLE["json"].sign, head):
        found = recognise(document, None)
        return found if found.is_map or found.name in ("graphml", "gexf") else _RECORDS
    signed = (WKT, READABLE["gml"], READABLE["pajek"])
    usual = SECTIONS if reader_of(SECTIONS, document.file).is_stacked(document) else CSV
    return next((each for each in signed if re.match(each.sign, head)), usual)


def recognise(document: Document, named: Format | None) -> Format:
    """The format of a network's file. The one that the user names overrides the text's signs."""
    if found := binary_format(document.data):
        # A zip file that cannot be listed gets the message of what it is called.
        if found.name in ("xlsx", "kmz") and document.extension == ".kmz":
            return KMZ
        # Other programs use the container that xls does.
        called = (each for each in known_formats() if document.extension in each.extensions)
        return next((each for each in called if found.name == "xls" and not each.module), found)
    found = named or (None if _XML.match(document.text) else _text_format(document))
    if found and (not found.roots or (found.sign and not document.text.lstrip().startswith("<"))):
        return found
    tag = document.xml.tag
    if not named and document.settings.table_name("links") in document.settings.sheets:
        return _RECORDS if tag not in READABLE["kml"].roots else READABLE["kml"]
    below = {child.tag for child in document.xml.children}
    rooted = (each for each in known_formats() if tag in each.roots)
    return next((e for e in rooted if not e.children or below.intersection(e.children)), _RECORDS)


def _text_format(document: Document) -> Format:
    text, settings = document.text, document.settings
    for each in known_formats():
        if each.sign and re.search(each.sign, text[:_HEAD]):
            return each
    if reader_of(SECTIONS, document.file).is_stacked(document):
        return SECTIONS
    if reader_of(CSV, document.file).find_separator(text, "links", settings):
        return CSV
    for each in known_formats():
        if document.extension in each.extensions:
            return each
        if each.weak_sign and re.search(each.weak_sign, text[:_HEAD]):
            return each
    names_ends = any(settings.named_header("links", end) for end in ("source", "target"))
    is_list = not names_ends and reader_of(EDGE_LIST, document.file).starts_with_a_link(text)
    return EDGE_LIST if is_list else CSV
