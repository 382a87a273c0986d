"""XML as a small tree that knows its line numbers. Entities are refused, and nothing is fetched."""

import re
from collections.abc import Iterator
from typing import Any
from xml.parsers.expat import errors

from netnines.formats.files.text import DEEPEST_NESTING, too_deep
from netnines.model.errors import InputError

MOST_ELEMENTS = 5_000_000
_MOST_PREFIXES = 100
_ROOT = re.compile(r"(?s)(?:\s|<\?.*?\?>|<!--.*?-->|<![^>]*+>)*+<[^\s/>]++([^>]*+)")
_PREFIX = re.compile(r"(?a)<([a-zA-Z][\w.-]{0,40}+):|\s([a-zA-Z][\w.-]{0,40}+):[\w.-]++\s*+=")


class Element:
    """An element, named without its namespace."""

    __slots__ = ("attributes", "children", "line", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.tag = tag
        self.attributes = attributes
        self.line = line
        self.children: list[Element] = []
        self.text = ""

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def text_of(self, tag: str) -> str | None:
        return next((child.text for child in self.children if child.tag == tag), None)

    def descendants(self, tag: str) -> Iterator["Element"]:
        waiting = self.children[::-1]
        while waiting:
            element = waiting.pop()
            if element.tag == tag:
                yield element
            waiting += element.children[::-1]

    def required(self, attribute: str, file: str) -> str:
        if not self.attributes.get(attribute, "").strip():
            raise InputError(f"<{self.tag}> has no {attribute}", "Add it", file, self.line)
        return self.attributes[attribute]


class _TreeBuilder:
    def __init__(self, file: str, lines_skipped: int) -> None:
        self.expat: Any = None
        self._file = file
        self._lines_skipped = lines_skipped
        self._open: list[tuple[Element, list[str]]] = [(Element("", {}, 0), [])]
        self._tags: dict[str, str] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        line = self.expat.CurrentLineNumber + self._lines_skipped
        if len(self._open) > DEEPEST_NESTING:
            raise too_deep(self._file, line)
        name = self._tags.get(tag) or self._tags.setdefault(tag, tag.rpartition("}")[2])
        element = Element(name, attributes, line)
        self._open[-1][0].children.append(element)
        self._open.append((element, []))

    def data(self, text: str) -> None:
        self._open[-1][1].append(text)

    def end(self, tag: str) -> None:
        element, pieces = self._open.pop()
        element.text = "".join(pieces).strip()

    def close(self) -> Element:
        return self._open[0][0].children[0]


def _with_prefixes_declared(text: str) -> str:
    """Google Earth saves ArcGIS's xsi:schemaLocation without its namespace, which none needs."""
    if not (root := _ROOT.match(text)):
        return text
    used: set[str] = set()
    for found in _PREFIX.finditer(text):
        used.add(found[1] or found[2])
        if len(used) > _MOST_PREFIXES:
            return text
    missing = used - {"xml", "xmlns", *re.findall(r"xmlns:([\w.-]++)", root[1])}
    declared = "".join(f' xmlns:{prefix}="{prefix}"' for prefix in sorted(missing))
    return text[: root.start(1)] + declared + text[root.start(1) :]


def parse_xml(content: str | bytes, file: str, may_mend: bool = True) -> Element:
    """The root element."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser, ParseError

    signs: tuple[Any, Any] = ("<", "</") if isinstance(content, str) else (b"<", b"</")
    if content.count(signs[0]) - content.count(signs[1]) > MOST_ELEMENTS:
        cause = f"there are more XML elements than the limit of {MOST_ELEMENTS:,}"
        raise InputError(cause, "Remove what is not the network", file, code="too-large")
    body = content.lstrip()
    skipped = content[: len(content) - len(body)].count("\n") if isinstance(content, str) else 0
    builder = _TreeBuilder(file, skipped)
    parser: Any = DefusedXMLParser(target=builder)
    builder.expat = parser.parser
    try:
        parser.feed(body)
        root: Element = parser.close()
    except DefusedXmlException:
        cause = "the XML declares entities, which are refused: they can fill memory or read files"
        line = builder.expat.CurrentLineNumber + skipped
        remedy = "Write them out, and remove the DOCTYPE"
        raise InputError(cause, remedy, file, line, "xml-entities") from None
    except InputError:
        raise
    except (ParseError, ValueError, LookupError) as error:
        is_unbound = getattr(error, "code", None) == errors.codes[errors.XML_ERROR_UNBOUND_PREFIX]
        if is_unbound and may_mend and isinstance(content, str):
            return parse_xml(_with_prefixes_declared(content), file, may_mend=False)
        cause = f"the XML is not well formed: {str(error).partition(': line')[0]}"
        remedy = "Check that the file is complete, and that & and < are written &amp; and &lt;"
        line = getattr(error, "position", (1,))[0] + skipped
        raise InputError(cause, remedy, file, line) from None
    return root
