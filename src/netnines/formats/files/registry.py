"""Every format, declared once. See "A format" in docs/extending.md."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from netnines.formats.profiles import profile
from netnines.model.errors import InputError
from netnines.model.text import fix, joined, option

OTHER_ZIP = "a zip file of other files"
_ZIP = b"PK\x03\x04"
_JSON = r'\A\s*+(?:\{\s*+["}\'/]|\[\s*+[\[{\]])'
_GEOJSON = (
    r'(?s)\A\s*+(?:\{.*?(?:"type"\s*+:\s*+"Feature(?:Collection)?"|"features"\s*+:\s*+\[)'
    r'|\[\s*+\{\s*+"type"\s*+:\s*+"Feature"|\{\s*+"type"\s*+:\s*+"(?:Multi|LineS|GeometryC))'
)
_OFDS = r'(?s)\A\s*+\{.*?(?:"(?:networks|spans)"\s*+:\s*+\[\s*+\{|network-schema\.json)'
_SNDLIB = r"(?m)\A\s*+\?SNDlib|^[ \t]*+NODES[ \t]*+\([ \t]*$"
# Only comments, and keys such as Creator, stand before the graph: no row of headers.
_GML = r'(?i)\A(?:\s*+(?:#.*+|\w++\s++(?:"[^"]*+"|[\w.-]++(?!\t\w))))*+\s*+graph\s*+\['
_NETWORKX_EDGES = (
    r"""(?m)\A(?:\s*+#.*+)*+\s*+(?!graph )[^\s{\[<][^\n{]*[ \t,;|]\{(?:'.*)?\}[ \t]*$"""
)
_NETWORKX_ADJACENCY = r"\A#.*\n# GMT \w{3} \w{3} "
_PAJEK = r"(?i)\A(?:\s*+%.*+)*+\s*+\*(?:vertices|network)\b"
_GNPY = (
    r'(?s)\A\s*+\{(?:(?=.*?"elements"\s*+:\s*+\[).*?"uid"\s*+:'
    r'|.*?"connections"\s*+:\s*+\[\s*+\{\s*+"(?:from|to)_node")'
)
_NETBOX = r'(?s)\A\s*+[\[{].*?"(?:a_terminations"\s*+:\s*+\[|termination_a"\s*+:\s*+\{)'
_BATFISH = r'(?s)\A\s*+[\[{].*?"(?:node1|Remote_Interface)"\s*+:\s*+\{[^{}]{0,200}?"hostname"'
_OFDS_CSV = r"(?i)\A[^{<]{0,2000}?(?<![\w/])(?:networks/0/)?(?:node|span)s/0/id\b"
_WKT = r'(?im)(?:^|[,;\t|])"?(?:MULTI)?(?:LINESTRING|POINT) ?Z?M? ?\('
_KML = ("kml", "Document", "Folder", "Placemark")
_NET2PLAN = ("layer", "physicalTopology")


@dataclass(frozen=True)
class Format:
    """``module`` is the reader's, in readers/. A format without one is refused by its title.

    A file is recognised by its first bytes (``magic``), its XML root (``roots``) or a pattern in
    the start of its text (``sign``); a zip file also by a pattern in the name of a ``member``. Its
    extension only breaks ties. ``writer`` names the function in writers/export.py, or for a map in
    writers/maps.py, that ``convert`` calls.
    """

    name: str
    title: str
    module: str = ""
    magic: bytes | tuple[bytes, ...] = b""
    roots: tuple[str, ...] = ()
    sign: str = ""
    extensions: tuple[str, ...] = ()
    remedy: str = ""
    writer: str = ""
    member: str = ""
    is_map: bool = False
    children: tuple[str, ...] = ()
    """Where formats share an XML root, this one's has one of these."""
    weak_sign: str = ""
    """A sign that counts only in a text that is no table of links."""


# The first that fits is taken.
FORMATS = (
    CSV := Format("csv", "CSV", "delimited", writer="as_csv"),
    Format("tsv", "TSV", "delimited", writer="as_tsv"),
    KMZ := Format("kmz", "KMZ", "kml", magic=_ZIP, member=r"\.kml$", is_map=True, writer="as_kmz"),
    Format("zip", "a zipped shapefile", "gis", magic=_ZIP, member=r"\.(?:shp|gpkg)$", is_map=True),
    SHAPEFILE := Format("shp", "a shapefile", "gis", magic=b"\0\0\x27\x0a", is_map=True),
    GEOPACKAGE := Format("gpkg", "GeoPackage", "gis", magic=b"SQLite format 3\0", is_map=True),
    Format("ods", "ods", "workbook", magic=_ZIP, member=r"^content\.xml$"),
    Format("xls", "xls", "workbook", magic=b"\xd0\xcf\x11\xe0"),
    Format("xlsx", "xlsx", "workbook", magic=_ZIP, writer="as_workbook"),
    Format(
        "adjlist",
        "an adjacency list",
        "adjacency",
        sign=_NETWORKX_ADJACENCY,
        extensions=(".adjlist", ".multiline_adjlist"),
    ),
    EDGE_LIST := Format("edgelist", "an edge list", "edgelist", sign=_NETWORKX_EDGES),
    Format("geojson", "GeoJSON", "geojson", sign=_GEOJSON, is_map=True, writer="as_geojson"),
    Format("ofds", "OFDS", "ofds", sign=_OFDS, is_map=True),
    Format("kml", "KML", "kml", roots=_KML, is_map=True, writer="as_kml"),
    WKT := Format("wkt", "CSV with WKT", "wkt", sign=_OFDS_CSV, weak_sign=_WKT, is_map=True),
    Format("gnpy", "GNPy", "gnpy", sign=_GNPY),
    Format("netbox", "NetBox's JSON", "netbox", sign=_NETBOX),
    Format("batfish", "Batfish's JSON", "batfish", sign=_BATFISH),
    Format("json", "node-link JSON", "nodelink", sign=_JSON, extensions=(".json",)),
    Format("net2plan", "Net2Plan", "net2plan", roots=("network",), children=_NET2PLAN),
    Format("sndlib", "SNDlib", "sndlib", roots=("network", "model", "solution"), sign=_SNDLIB),
    Format("gml", "GML", "gml", sign=_GML, extensions=(".gml",)),
    Format(
        "graphml",
        "GraphML",
        "graphml",
        roots=("graphml",),
        extensions=(".graphml", ".xml"),
        writer="as_graphml",
    ),
    Format("gexf", "GEXF", "gexf", roots=("gexf",)),
    SECTIONS := Format("sections", "stacked tables", "sections"),
    Format("pajek", "Pajek", "pajek", sign=_PAJEK),
)
READABLE = {each.name: each for each in FORMATS}
WRITABLE = {each.name: each for each in FORMATS if each.writer}


@cache
def known_formats() -> tuple[Format, ...]:
    """Those that are read and those that are refused, in the order in which they are tried."""
    refused = profile("refused")
    return (*map(_refused, refused["before"]), *FORMATS, *map(_refused, refused["after"]))


def _refused(entry: dict[str, Any]) -> Format:
    lists = {key: tuple(each) for key, each in entry.items() if isinstance(each, list)}
    fields: dict[str, Any] = entry | lists
    fields["magic"] = tuple(each.encode("latin-1") for each in entry.get("magic", ()))
    return Format("", **fields)


def titles() -> str:
    """The formats that are read, for a sentence."""
    return _one_of(each.title for each in READABLE.values())


def written_extensions() -> str:
    return _one_of(f".{name}" for name in WRITABLE)


def _one_of(words: Iterable[str]) -> str:
    *most, last = words
    return f"{', '.join(most)} or {last}"


def named_format(name: str) -> Format:
    plain = str(name).lower().strip(". ").replace("-", "")
    if plain not in READABLE:
        close = joined(" or ", (fix(format=x) for x in difflib.get_close_matches(plain, READABLE)))
        remedy = "Did you mean " + close + "?" if close else f"Use one of {', '.join(READABLE)}"
        raise InputError(
            option("format") + f" {name!r} is not known", remedy, code="unknown-format"
        )
    return READABLE[plain]


def binary_format(data: bytes) -> Format | None:
    found = [each for each in known_formats() if each.magic and data.startswith(each.magic)]
    names = ""
    if any(each.member for each in found):
        from netnines.formats.files.archive import member_names

        names = "\n".join(member_names(data))
    fitting = [each for each in found if re.search(each.member, names, re.I | re.M)]
    return min(fitting, key=lambda each: not each.member, default=None)


def is_workbook(data: bytes) -> bool:
    return (found := binary_format(data)) is not None and found.module == "workbook"
