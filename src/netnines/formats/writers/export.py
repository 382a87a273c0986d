"""Tables of links, nodes, groups and demands in each written format: each file's content."""

import io
import json
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple
from xml.sax.saxutils import escape, quoteattr

from netnines.formats.files.text import SHEETS_BELOW, companion
from netnines.formats.writers.records import Cell
from netnines.formats.writers.write import csv_text
from netnines.model.errors import InputError
from netnines.model.names import folded

WITH_LAYERS = ("csv", "tsv", "xlsx")
"""The formats that hold a layer below."""
_MOST_ROWS = 1_048_575
_LONGEST_CELL = 32_767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_TYPES = {str: "string", float: "double", bool: "boolean"}


class Sheet(NamedTuple):
    header: list[str]
    rows: list[list[Cell]]
    routes: Sequence[Any] = ()
    """Each row's, or None."""

    def spelled(self) -> Iterator[list[Cell]]:
        """The rows with yes and no for True and False."""
        for row in self.rows:
            yield [("yes" if cell else "no") if isinstance(cell, bool) else cell for cell in row]

    def records(self) -> Iterator[dict[str, Cell]]:
        for row in self.rows:
            yield {k: cell for k, cell in zip(self.header, row, strict=True) if cell is not None}


def as_csv(sheets: Mapping[str, Sheet], file: str, separator: str = ",") -> dict[str, str]:
    files = _csv_files(sheets, file)
    if SHEETS_BELOW + "links" in sheets or os.path.exists(companion(file, "over")):
        tables = ("links", "nodes", "groups", "demands")
        below = {each: sheets.get(SHEETS_BELOW + each, Sheet(["id"], [])) for each in tables}
        files |= _csv_files(below, companion(file, "over"))
    return {
        name: csv_text(sheet.header, sheet.spelled(), separator) for name, sheet in files.items()
    }


def _csv_files(sheets: Mapping[str, Sheet], file: str) -> dict[str, Sheet]:
    links, nodes = sheets["links"], sheets["nodes"]
    linked = {str(link[end]) for link in links.records() for end in ("source", "target")}
    nodes_differ = len({folded(name) for name in linked}) < len(nodes.rows)
    names_only = ("id", "name", "latitude", "longitude") if file == "-" else ("id",)
    needed = {
        "nodes": nodes_differ or not set(nodes.header).issubset(names_only),
        "groups": bool(sheets["groups"].rows),
        "demands": bool(sheets["demands"].rows),
    }
    # One left by an earlier run would be read with the new links, so it is written again.
    return {file: links} | {
        beside: sheets[kind]
        for kind in needed
        if (beside := companion(file, kind)) and (needed[kind] or os.path.exists(beside))
    }


as_tsv = partial(as_csv, separator="\t")


def as_workbook(sheets: Mapping[str, Sheet], file: str) -> dict[str, bytes]:
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold, text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for name, sheet in sheets.items():
            if not sheet.rows and name != "links":
                continue
            page = book.add_worksheet(name)
            page.write_row(0, 0, sheet.header, bold)
            page.freeze_panes(1, 0)
            page.set_column(0, len(sheet.header) - 1, 18)
            for line, row in enumerate(sheet.spelled(), 1):
                for column, cell in enumerate(row):
                    if line > _MOST_ROWS or len(str(cell)) > _LONGEST_CELL:
                        cause = "a workbook cannot hold so many rows, or so long a name"
                        raise InputError(cause, "Write CSV or GraphML", file)
                    if isinstance(cell, str):
                        encodable = cell.encode(errors="backslashreplace").decode()
                        page.write_string(line, column, encodable, text)
                    elif cell is not None:
                        page.write_number(line, column, cell)
    return {file: content.getvalue()}


def as_graphml(sheets: Mapping[str, Sheet], file: str) -> dict[str, str]:
    links, nodes = list(sheets["links"].records()), list(sheets["nodes"].records())
    # Other tools refuse a graph that mixes edge types, so a mix is told by an attribute.
    directed = bool(links) and all(link.get("directed") for link in links)
    keys: dict[tuple[str, str], str] = {}

    def element(tag: str, record: dict[str, Cell], *own: str) -> str:
        opening = "".join(f" {name}={quoteattr(str(record.pop(name)))}" for name in own)
        data = []
        for name, cell in record.items():
            kind = _XML_TYPES[type(cell)]
            keys[tag, name] = kind if keys.get((tag, name), kind) == kind else "string"
            value = str(cell).lower() if isinstance(cell, bool) else escape(str(cell))
            data.append(f'<data key="{tag}_{name}">{value}</data>')
        return f"    <{tag}{opening}>{''.join(data)}</{tag}>"

    body = [element("node", node, "id") for node in nodes]
    body += [element("edge", link, "source", "target") for link in links]
    for kind in ("demands", "groups"):
        if records := list(sheets[kind].records()):
            keys["graph", kind] = "string"
            body.insert(0, f'    <data key="graph_{kind}">{escape(json.dumps(records))}</data>')
    lines = [
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(
            f'  <key id="{tag}_{name}" for="{tag}" attr.name="{name}" attr.type="{kind}"/>'
            for (tag, name), kind in keys.items()
        ),
        f'  <graph edgedefault="{"directed" if directed else "undirected"}">',
        *body,
        "  </graph>",
        "</graphml>",
    ]
    return xml_file(lines, file)


def xml_file(lines: list[str], file: str) -> dict[str, str]:
    text = "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *lines, ""])
    if found := _NOT_IN_XML.search(text):
        cause = f"a name holds the character {found[0]!a}, which XML cannot"
        raise InputError(cause, "Rename it, or write CSV or xlsx", file)
    return {file: text}
