"""A file as a reader gets it: its bytes, and its text and XML tree on first use."""

from functools import cached_property

from netnines.formats.files.markup import Element, parse_xml
from netnines.formats.files.text import Source, decode
from netnines.formats.tabular.settings import Settings
from netnines.model.remarks import Remark


class Document:
    def __init__(self, source: Source, settings: Settings) -> None:
        self.source = source
        self.data, self.file, self.extension = source
        self.settings = settings
        self.remarks: list[Remark] = []

    @cached_property
    def text(self) -> str:
        return decode(self.source, self.settings.encoding, self.remarks, self.settings.node_names)

    @cached_property
    def xml(self) -> Element:
        return parse_xml(self.text, self.file)
