"""Formats that are known and not read: a title, the way to a table, and the signs of a Format."""

from typing import Any

OTHER_ZIP = "a zip file of other files"
_ZIP = b"PK\x03\x04"
_TABLE = "Save that as CSV, under a header such as source,target,length_km"
_BY_HAND = "List one link a row, under a header such as source,target,length_km"
_MATPOWER = r"(?m)^[ \t]*+(?:function[ \t]++mpc\b|mpc\.(?:version|baseMVA|bus|branch)[ \t]*+=)"
_EPANET = r"(?im)^[ \t]*+\[(?:TITLE|JUNCTIONS|PIPES|RESERVOIRS)\][ \t]*+$"
_YAML = r"(?m)^(?:topology|lab|nodes|links):[ \t]*+(?:\[|\n\s*+(?:[\w-]++:\s|- ))"
_VISIO = (
    "In Visio, use Review > Shape Reports for a sheet of the connectors, with each one's two ends "
    f"as shape data. {_TABLE}"
)
_THROUGH_A_GIS = "Open it in a GIS such as QGIS, and export its lines and points as GeoJSON"
_LAYERS = "Export its layers of lines and points as GeoPackage or GeoJSON"
_DWG = [b"AC10%d\0" % version for version in (12, 14, 15, 18, 21, 24, 27, 32)]
_PORT_IDS = r"(?i)\A[^\n]*termination_a_id\b"
_NO_WORKBOOK = r"\A(?![\s\S]*(?:^xl/|^\[Content_Types\]))."

# These would pass for JSON of a kind that is read, so they are looked for first.
REFUSED_JSON = (
    ("TopoJSON", _THROUGH_A_GIS, r'\A\s*+\{\s*+"type"\s*+:\s*+"Topology"'),
    (
        "Esri's JSON",
        "Ask the server for f=geojson, or open it in a GIS such as QGIS and export it as GeoJSON",
        r'\A\s*+\{[^\[]*"geometryType"\s*+:\s*+"esriGeometry',
    ),
)
REFUSED: tuple[tuple[str, str, dict[str, Any]], ...] = (
    (
        "a MATPOWER case",
        "Save mpc.branch as CSV, with its columns 1, 2 and 11 (fbus, tbus and status) under the "
        "header source,target,status",
        {"sign": _MATPOWER},
    ),
    (
        "an EPANET or SWMM model",
        "Copy the ID, Node1, Node2 and Length of its pipes, pumps and valves into a sheet. Save "
        "that as CSV, with the unit in the header: id,source,target,length_m",
        {"sign": _EPANET},
    ),
    (
        "YAML, such as a lab's topology",
        "Write the two endpoints of each link as a row of CSV, under the header source,target; "
        "'r1:eth1' is read as the device r1",
        {"sign": _YAML, "extensions": (".yml", ".yaml")},
    ),
    ("a Visio drawing", _VISIO, {"magic": _ZIP, "member": "^visio/", "extensions": (".vsd",)}),
    ("a Visio drawing", _VISIO, {"roots": ("VisioDocument",)}),
    ("a draw.io drawing", _BY_HAND, {"roots": ("mxfile", "mxGraphModel")}),
    (
        "a PDF file",
        f"Ask for the sheet or the map that it was made from, or copy its table of links. {_TABLE}",
        {"magic": b"%PDF-"},
    ),
    (
        "a Word or PowerPoint document",
        f"Copy its table of links into a sheet. {_TABLE}",
        {"magic": _ZIP, "member": "^(?:word|ppt)/", "extensions": (".doc", ".ppt")},
    ),
    (
        "a binary Excel workbook (xlsb)",
        "Save it as xlsx or CSV",
        {"magic": _ZIP, "member": r"^xl/workbook\.bin$"},
    ),
    (
        "a CAD drawing",
        "Import it into a GIS such as QGIS, and export its lines as GeoJSON",
        {"sign": r"\A\s*+0\nSECTION\n", "extensions": (".dxf",)},
    ),
    *(("a CAD drawing (DWG)", _THROUGH_A_GIS, {"magic": each}) for each in _DWG),
    ("a GPX track", _THROUGH_A_GIS, {"roots": ("gpx",)}),
    ("OpenStreetMap's XML", _THROUGH_A_GIS, {"roots": ("osm",)}),
    ("Geography Markup Language", _THROUGH_A_GIS, {"roots": ("FeatureCollection",)}),
    ("a MapInfo table", _THROUGH_A_GIS, {"weak_sign": r"(?i)\A!table\n", "extensions": (".mif",)}),
    ("an Esri file geodatabase", _THROUGH_A_GIS, {"magic": _ZIP, "member": r"\.gdbtable$"}),
    ("a QGIS project", _LAYERS, {"magic": _ZIP, "member": r"\.qgs$", "roots": ("qgis",)}),
    (OTHER_ZIP, "Unpack it, and give the files in it", {"magic": _ZIP, "member": _NO_WORKBOOK}),
    (
        "a list of cables with only the ids of their ports (termination_a_id)",
        "In NetBox or Nautobot, export the table with the columns of the devices at both ends",
        {"weak_sign": _PORT_IDS},
    ),
    (
        "a Graphviz DOT file",
        "Turn it into GML with Graphviz's gv2gml",
        {"sign": r"\A\s*+(?:strict\s++)?(?:di)?graph\b[^\n{]{0,80}\s{0,9}\{"},
    ),
    (
        "a Matrix Market file",
        "Replace its first lines, up to the one of sizes, by the header: source target weight",
        {"sign": r"\A%%MatrixMarket"},
    ),
)
