"""The remarks and refusals of study/, and those about twins."""

import dataclasses

from remark_case import Case

import netnines


def table(header, *rows):
    return "\n".join([header, *rows, ""])


def ring(column, *cells):
    """A triangle with failure data, and one more column."""
    rows = (f"{ends},0.9,{cell}" for ends, cell in zip(("a,b", "b,c", "c,a"), cells, strict=True))
    return table(f"source,target,availability,{column}", *rows)


def with_nodes(code, links, *nodes, function="analyze", **options):
    files = {"links.csv": links, "sites.csv": table(*nodes)}
    return Case(code, files, {"nodes": "sites.csv", **options}, function)


def over(code, links, spans, **options):
    return Case(code, {"links.csv": links, "spans.csv": spans}, {"over": "spans.csv", **options})


def routed(code, links, *routes, **options):
    files = {"routes.csv": table(*routes), "links.csv": links}
    return Case(code, files, {"network": "links.csv", **options}, "capacity")


def loaded(code, links, *demands, **options):
    files = {"links.csv": links, "wanted.csv": table(*demands or ("source,target,amount", "a,b,1"))}
    return Case(code, files, {"demands": "wanted.csv", **options}, "traffic")


def converted(code, files, output="out.csv", **options):
    return Case(code, files, options, "convert", (output,))


def without_an_arc(file, **options):
    return netnines.analyze(netnines.read(file).without("a-b"), **options)


def with_own_assumption(file):
    return dataclasses.replace(netnines.read(file), assumptions=("A survey is due.",))


def as_it_stands(file, network):
    return netnines.report(network, routes=file).capacity


def both_layers_have_sites(file):
    below = netnines.read("spans.csv", nodes="sites.csv")
    return netnines.analyze(file, nodes="sites.csv", over=below)


RING = ring("mttr_hours", 4, 4, 4)
BARE = table("source,target", "a,b", "b,c", "c,a")
LONG = table("source,target,length_km", "a,b,10", "b,c,20", "c,a,30")
ARCS = ring("directed", "yes", "yes", "yes")
TWO_WAY = table("source,target,availability,directed", *(f"{e},0.9,yes" for e in ("a,b", "b,a")))
PARTS = table("source,target,availability", "a,b,0.9", "c,d,0.9")
PLANNED = ring("status", "live", "live", "planned")
SPUR = ring("status", "live", "planned", "planned")
OFFERED = ring("candidate", "no", "no", "yes")
WIDE = ring("capacity", 10, 10, 10)
PLACES = ("id,latitude,longitude", "a,50,8", "b,51,9", "c,52,8")
SPANS = table("id,source,target,length_km", "s1,a,b,10", "s2,b,c,20", "s3,c,a,30")
RIDING = table("source,target,spans", "a,b,s1", "b,c,s2", "c,a,s3")
MIRRORED = ("source,target,availability", "a,b,0.9", "b,a,0.9", "b,c,0.9", "c,b,0.9")
LIMITED = ("source,target,amount,max_latency_ms", "a,b,1,50")

TWINS = [
    Case("twins-merged", table(*MIRRORED)),
    Case("some-twins-merged", table(*MIRRORED, "c,a,0.9")),
    Case("twins-kept", table(*MIRRORED[:4], "c,a,0.9")),
    Case("twins-differ", table(*MIRRORED, "c,a,0.9", "a,c,0.8")),
    Case("twins-merged", TWO_WAY, {"undirected": True}),
    Case("directions-ignored", ARCS, {"undirected": True}),
    Case("directed-without-terminals", ARCS),
    Case("edit-holds-both-ways", TWO_WAY, {"undirected": True}, without_an_arc),
    Case("given", RING, function=with_own_assumption),
]

STATUS = [
    Case("planned-left-out", PLANNED),
    Case("planned-counted", PLANNED, {"include_planned": True}),
    Case("planned-as-candidates", PLANNED, {"budget": 1}, "design"),
    Case("candidates-counted", OFFERED),
    Case("out-of-service", ring("status", "live", "live", "out")),
    Case("most-out-of-service", ring("status", "live", "out", "out")),
    Case("all-out-of-service", ring("status", "out", "out", "out")),
    Case("nodes-left-out", SPUR),
    with_nodes("live-nodes-left-out", SPUR, "id,status", "a,live", "b,live", "c,live"),
    Case("terminal-left-out", SPUR, {"terminals": ["a", "c"]}),
    Case("terminal-left-out", ring("status", "live", "out", "out"), {"terminals": ["a", "c"]}),
    Case("largest-part", PARTS, {"largest_part": True}),
    Case("largest-part-tied", PARTS, {"largest_part": True}),
]

FAILURE_DATA = [
    Case("no-failure-data", BARE),
    Case("no-failure-data", LONG.replace("length_km", "Fibre length approx")),
    Case("default-link-availability", BARE, {"link_availability": 0.9}),
    Case("lengths-passed-over", LONG.replace("a,b,10", "a,b,"), {"link_availability": 0.9}),
    Case("default-node-availability", RING, {"node_availability": 0.9}),
    Case("nodes-never-fail", RING),
    Case("perfect-terminals", RING, {"node_availability": 0.9, "perfect_terminals": True}),
    Case("unused-option", RING, {"cut_km": 5}),
    Case("failures-by-length", LONG),
    Case("default-repair-time", LONG),
    Case("down-for-months", LONG, {"cut_km": 0.01}),
    Case("shortest-length", LONG + "a,d,0\n"),
    with_nodes("great-circle-length", BARE, *PLACES),
    with_nodes("median-length", BARE, *PLACES[:3], "c,,"),
    Case("group-without-data", ring("groups", "duct", "duct", "")),
]

WHAT_IFS = [
    Case("factor", RING, {"failure_factor": 2}),
    Case("down", RING, {"down": ["a-b"]}),
    Case("down-too", RING, {"down": ["a"]}),
    Case("sites-parted", RING, {"down": ["a-b", "b-c"]}),
    Case("down-changes-nothing", PLANNED, {"down": ["c-a"]}),
    Case("link-added", LONG, {"add": [("a", "b")]}),
    Case("site-added", LONG, {"add": [("a", "Ulm")]}),
    Case("new-link-median-length", LONG, {"add": [("a", "b")]}),
    Case("new-link-directed", ARCS, {"add": [("b", "a", {"km": 5})], "terminals": ["a", "b"]}),
    with_nodes(
        "new-link-left-out", RING, "id,status", "a,", "b,", "c,planned", add=[("a", "c", {"km": 5})]
    ),
    with_nodes("median-length-moved", BARE, *PLACES[:3], "c,,", add=[("a", "b", {"km": 5})]),
]

LAYERS = [
    Case("unknown-spans", ring("spans", "s1", "s2", "s3")),
    Case("spans-look-like-counts", ring("spans", 1, 2, 3)),
    over("links-ride-spans", RIDING, SPANS),
    over("spans-guessed", BARE, SPANS),
    over("default-for-spans", BARE, BARE, link_availability=0.9),
    over("span-not-in-service", BARE + "a,d\n", PLANNED + "a,d,0.9,planned\n"),
    Case(
        "links-within-a-site",
        {
            "links.csv": table("source,target", "r1,r2", "r2,b"),
            "spans.csv": SPANS,
            "sites.csv": table("id,name", "r1,a", "r2,a", "b,b"),
        },
        {"over": "spans.csv", "nodes": "sites.csv"},
    ),
    Case(
        "nodes-in-both-layers",
        {
            "links.csv": RIDING,
            "spans.csv": SPANS,
            "sites.csv": table("id,availability", "a,0.9", "b,0.9", "c,0.9"),
        },
        function=both_layers_have_sites,
    ),
    Case(
        "layers-disagree",
        {"links.csv": RIDING, "spans.csv": SPANS, "risks.csv": "id,availability\ns1,0.9\n"},
        {"over": "spans.csv", "groups": "risks.csv"},
    ),
]

CUSTOMERS = [
    Case("each-site-one-customer", RING, {"source": "a"}),
    Case("direction-of-service", ARCS, {"source": "a"}),
    with_nodes("unused-customers", RING, "id,customers", "a,1", "b,2", "c,3"),
    with_nodes("blank-customers", RING, "id,customers", "a,1", "b,2", "c,", source="a"),
]

ROUTES = [
    routed("planned-left-out", PLANNED, "capacity,path", "1,a|b", "1,a|c|b"),
    routed("no-live-route", PLANNED, "capacity,path", "1,a|c"),
    routed("demands-without-routes", PLANNED, "demand,capacity,path", "x,1,a|b", "y,1,a|c"),
    routed("path-without-link", ARCS, "capacity,path", "1,b|a"),
    routed("link-capacities-not-counted", WIDE, "capacity,path", "1,a|b"),
    routed("routes-exceed-links", WIDE, "capacity,path", "20,a|b"),
    *(
        Case(
            code,
            {"routes.csv": table("capacity,path", *paths), "links.csv": OFFERED},
            {"network": "links.csv"},
            as_it_stands,
        )
        for code, paths in {
            "candidate-routes-left-out": ["1,a|b|c", "1,a|c"],
            "candidate-routes-counted": ["1,a|c"],
        }.items()
    ),
]

TRAFFIC = [
    Case(
        "own-demands",
        {"links.csv": WIDE, "links.netnines-demands.csv": "source,target,amount\na,b,1\n"},
        {},
        "traffic",
    ),
    loaded("no-capacity", RING),
    loaded("default-capacity", RING, link_capacity=10),
    loaded("growth", WIDE, growth=2),
    loaded("default-metric", WIDE),
    loaded("mixed-metrics", ring("metric", 1, 2, ""), link_capacity=10),
    loaded("idle-demands", WIDE, "source,target,amount", "a,b,1", "b,c,0"),
    loaded("repeated-demands", WIDE, "source,target,amount", "a,b,1", "a,b,2"),
    loaded("demands-left-out", SPUR, "source,target,amount", "a,b,1", "a,c,1", link_capacity=10),
    loaded("latency-by-length", LONG, *LIMITED, link_capacity=10),
    loaded("latency-needs-shortest", LONG, *LIMITED, link_capacity=10, routing="optimal"),
]

CONVERT = [
    converted("absent-written", PLANNED),
    converted("written-without-failure-data", BARE),
    converted("nodes-not-on-map", RING, "out.geojson"),
    converted("needs-a-file", RING, "-", node_availability=0.9),
    converted(
        "demands-not-written",
        {"links.csv": RING, "links.netnines-demands.csv": "source,target,amount\na,b,1\n"},
        "-",
    ),
]

CASES = [
    *TWINS,
    *STATUS,
    *FAILURE_DATA,
    *WHAT_IFS,
    *LAYERS,
    *CUSTOMERS,
    *ROUTES,
    *TRAFFIC,
    *CONVERT,
]
