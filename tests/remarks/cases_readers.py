"""The remarks of the readers of tables, workbooks, graph files and planning tools."""

import io
import json
import zipfile
from functools import partial

import openpyxl
from drawing import zipped
from openpyxl.styles import Font
from remark_case import Case

CSV = "source,target,availability\na,b,0.9\nb,c,0.9\n"
LINKS = [["source", "target", "availability"], ["a", "b", 0.9], ["b", "c", 0.9]]


def read(code, name, content, **options):
    return Case(code, {name: content}, options, "read")


def workbook(change=lambda sheet: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book.worksheets[0])
    book.save(content := io.BytesIO())
    return content.getvalue()


def in_workbook(code, *change, **sheets):
    return read(code, "net.xlsx", partial(workbook, *change, **sheets))


def hide_sheet(sheet):
    sheet.sheet_state, sheet.parent.active = "hidden", 1


def hide_row(sheet):
    sheet.row_dimensions[2].hidden = True


def strike(sheet):
    sheet["A2"].font = Font(strike=True)


def calculate_by_hand(sheet):
    sheet["E2"] = "=1+1"
    sheet.parent.calculation.calcMode, sheet.parent.calculation.calcOnSave = "manual", False


def stale_workbook():
    """openpyxl stores no result for a formula, so one is put in."""
    with zipfile.ZipFile(io.BytesIO(workbook(calculate_by_hand, links=LINKS))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    before, _, after = parts[sheet].partition(b"</f>")
    parts[sheet] = before + b"</f><v>2</v>" + after[after.index(b"</c>") :]
    return zipped(parts)


GNPY_LINKS = [
    ["Node A", "Node Z", "Distance (km)", "lineic att", "Cable id"],
    ["a", "b", 20, None, "F1"],
    ["b", "c", None, None, "F1"],
]
GNPY_NODES = [["City", "Type"], ["a", "ROADM"], ["b", "ILA"], ["c", "ROADM"]]
_FIBRE = {"type": "Fiber", "params": {"length": 10}}
GNPY = json.dumps(
    {
        "elements": [
            *({"uid": uid, "type": "Roadm"} for uid in "ab"),
            *({"uid": uid, **_FIBRE} for uid in ("first", "second", "loose")),
            {"uid": "client", "type": "Transceiver"},
        ],
        "connections": [
            {"from_node": tail, "to_node": head}
            for tail, head in (("a", "first"), ("first", "second"), ("second", "b"))
        ],
    }
)


def arcs(first, *pairs):
    """Both directions of each pair of nodes, with ids from ``first``."""
    return "".join(
        f'<link id="{id}" originNodeId="{a}" destinationNodeId="{b}" capacity="9" lengthInKm="80"/>'
        for id, (a, b) in enumerate((arc for pair in pairs for arc in (pair, pair[::-1])), first)
    )


def demand(id, source, target):
    return (
        f'<demand id="{id}" ingressNodeId="{source}" egressNodeId="{target}" offeredTraffic="1"/>'
    )


def design(*parts):
    nodes = "".join(f'<node id="{n}" name="n{n}"/>' for n in range(1, 5))
    virtual = '<node id="5"><tag value="TAGNODE_INDICATIONVIRTUALORIGINNODE"/></node>'
    return f'<network version="6">{nodes}{virtual}{"".join(parts)}</network>'


def in_slots(*parts):
    units = 'linkCapacityUnitsName="slots" demandTrafficUnitsName="Gbps"'
    return design(f"<layer {units}>", arcs(10, (1, 2)), demand(90, 1, 2), *parts, "</layer>")


# The IP link 1-2 has two routes, 2-3 has none, and 1-3 is coupled to nothing.
LAYERS = design(
    f'<layer name="IP" isDefaultLayer="true">{arcs(30, (1, 2), (2, 3), (1, 3))}',
    f'{demand(90, 5, 1)}<multicastDemand id="91"/></layer>',
    f'<layer name="WDM">{arcs(10, (1, 2), (1, 4), (4, 2))}',
    '<route demandId="50" currentPath="10"/><route demandId="50" currentPath="12 14"/></layer>',
    '<layerCouplingDemand upperLayerLinkId="30" lowerLayerDemandId="50"/>',
    '<layerCouplingDemand upperLayerLinkId="32" lowerLayerDemandId="51"/>',
    '<srg id="70" meanTimeToFailInHours="900" meanTimeToRepairInHours="9" links="10 11"/>',
    '<srg id="71" isDynamic="true"/>',
)
OCCUPYING = (
    '<route demandId="90" currentPath="10" currentCarriedTrafficIfNotFailing="1" '
    'currentLinksAndResourcesOccupationIfNotFailing="4"/>'
)
GEXF = (
    '<gexf><graph><nodes><node id="a"/><node id="b" start="2020"/></nodes>'
    '<edges><edge source="a" target="b"/></edges></graph></gexf>'
)


def node_link(ids, *ends):
    links = [{"source": source, "target": target} for source, target in ends]
    return json.dumps({"multigraph": False, "nodes": [{"id": id} for id in ids], "links": links})


CASES = [
    read("unknown-format", "net.csv", CSV, format="csvv"),
    read("unused-option", "net.csv", CSV, snap_metres=10),
    read("comment-lines", "net.csv", f"{CSV}# to be checked\n"),
    Case("table-beside", {"net.csv": CSV, "net.netnines-nodes.csv": "id\na\nb\nc\n"}),
    read("no-directions", "net.adjlist", "a b c\nb c\n"),
    read("third-column-availability", "net.txt", "a b 0.9\nb c 0.8\n"),
    read("third-column-unknown", "net.txt", "a b 120\nb c 80\n"),
    read("third-column-unknown", "net.txt", "a b 0.9\nb c fibre\n"),
    read("unit-weights", "net.txt", "a b 1\nb c 1\n"),
    read("counts-as-link", "net.txt", "3 2\na b\nb c\n"),
    read("several-relations", "net.net", "*Vertices 2\n*Edges :1\n1 2\n*Edges :2\n1 2\n"),
    read("changes-over-time", "net.net", "*Vertices 2\n*Edges\n1 2 [1-3]\n"),
    read("changes-over-time", "net.gexf", GEXF),
    read("ends-as-positions", "net.json", node_link("ab", (0, 1))),
    read("ids-or-positions", "net.json", node_link([1, 2], (0, 1))),
    read("ids-or-positions", "net.json", node_link([2, 1, 0], (0, 1), (1, 2))),
    in_workbook("unread-sheets", links=LINKS, notes=[["none"]]),
    in_workbook("unchecked-sheets", links=LINKS, **{f"note {n}": [] for n in range(31)}),
    in_workbook("sheet-of-demands", links=LINKS, demands=[["source", "target", "amount"]]),
    in_workbook("links-on-other-sheets", north=LINKS, south=LINKS),
    in_workbook("data-on-unread-sheet", links=LINKS, huts=[["id", "availability"], ["a", 0.9]]),
    in_workbook(
        "data-on-unread-sheet",
        links=[["source", "target", "length_km", "make"], ["a", "b", 5, "buried"]],
        makes=[["make", "availability"], ["buried", 0.9]],
    ),
    Case(
        "uncounted-types",
        {
            "net.xlsx": partial(
                workbook,
                links=[["from", "to", "class", "joint"], ["a", "b", "x", "y"]],
                makes=[["make", "availability"], ["x", 0.9], ["y", 0.8]],
            )
        },
        {"sheet": "types=makes"},
    ),
    Case(
        "unknown-type",
        {
            "net.xlsx": partial(
                workbook,
                links=[
                    ["from", "to", "length_km", "class"],
                    ["a", "b", 5, "x"],
                    ["b", "c", 5, "y"],
                ],
                makes=[["make", "availability"], ["x", 0.9]],
            )
        },
        {"sheet": "types=makes"},
    ),
    Case(
        "not-degrees", {"map.geojson": '{"type": "LineString", "coordinates": [[1, 99], [2, 99]]}'}
    ),
    in_workbook("hidden-sheet", hide_sheet, links=LINKS, notes=[]),
    in_workbook("hidden-rows", hide_row, links=LINKS),
    in_workbook("struck-rows", strike, links=LINKS),
    in_workbook(
        "headings-in-table",
        lambda sheet: sheet.merge_cells("A4:C4"),
        links=[*LINKS, ["South"], ["c", "d", 0.9]],
    ),
    in_workbook(
        "merged-across",
        lambda sheet: sheet.merge_cells("C3:D3"),
        links=[[*LINKS[0], "length_km"], ["a", "b", 0.9, 5], ["b", "c", 0.9]],
    ),
    read("stale-formulas", "net.xlsx", stale_workbook),
    *(
        in_workbook(code, Links=GNPY_LINKS, Nodes=GNPY_NODES)
        for code in ("shared-cable-id", "gnpy-default-length", "amplifier-sites")
    ),
    *(
        read(code, "net.json", GNPY)
        for code in (
            "transceivers-left-out",
            "fibres-in-series",
            "loose-fibres",
            "fibre-length-unit",
        )
    ),
    read("unknown-layer", "net.n2p", LAYERS, layer="OTN"),
    *(
        read(code, "net.n2p", LAYERS)
        for code in (
            "several-layers",
            "nodes-of-other-layers",
            "virtual-nodes",
            "routed-links",
            "uncoupled-links",
            "fails-only-with-groups",
            "links-in-no-group",
            "several-routes",
            "no-fixed-routes",
            "dynamic-groups",
            "unread-demands",
        )
    ),
    Case(
        "several-layers",
        {"top.csv": "source,target\nn1,n2\n", "below.n2p": LAYERS},
        {"over": "below.n2p"},
    ),
    read("unread-demands", "net.n2p", in_slots()),
    read("demands-as-occupied", "net.n2p", in_slots(OCCUPYING)),
]
