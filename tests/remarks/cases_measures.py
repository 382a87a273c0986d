"""The remarks of the services, the measures and planning."""

import threading
from unittest.mock import patch

from remark_case import Case

import netnines
from netnines.results.answer import Answer
from netnines.results.quantity import Bounds

HEAD = "id,source,target,mtbf_hours,mttr_hours"
RING = f"{HEAD}\nab,a,b,900,4\nbc,b,c,900,4\nca,c,a,900,4\n"
APART = RING + "de,d,e,900,4\n"
SOME_RATES = f"{HEAD},availability\nab,a,b,900,4,\nbc,b,c,,,0.9\n"
PRICED = f"{HEAD},candidate,cost\nab,a,b,900,4,no,\nbc,b,c,900,4,yes,5\nca,c,a,900,4,yes,\n"
BUILT = f"{HEAD},candidate,cost\nab,a,b,900,4,no,9\nbc,b,c,900,4,no,9\ncd,c,d,900,4,no,9\n"
PLACED = {"links.csv": BUILT, "nodes.csv": "id,latitude,longitude\na,50,8\nb,51,9\nc,50,10\nd,,\n"}
NODES = {"nodes": "nodes.csv"}
DEMAND = {"demands": {"a": {"b": 6}}, "link_capacity": 10}
ROUTES = [{"demand": name, "capacity": 1, "elements": [name]} for name in ("ab", "bc")]
CIRCUIT = {"routes.csv": "capacity,elements\n1,ab\n1,bc|ca\n", "links.csv": RING}
CROSSED = {"network": "links.csv"}
STANDARD = {**CROSSED, "subscribers": (100, 200), "erlangs": 0.1}
TARGET = {"target": "99%", "tolerance": 1}
MANY_LEVELS = "capacity,elements\n" + "".join(f"{2**n},e{n}\n" for n in range(14))
COINS = [{"id": f"e{n}", "availability": 0.5} for n in range(14)]
CANCELLED = threading.Event()
CANCELLED.set()


def ring_with(nodes):
    return {"links.csv": RING, "nodes.csv": nodes}


def convert(file, **options):
    return netnines.convert(file, "out.csv", **options)


def traffic_cut_short(file, **options):
    with patch("netnines.engine.traffic.router.Router.fail_each", return_value=([], [], 0)):
        return netnines.traffic(file, **options)


def nothing_routed(file, **options):
    with patch("netnines.engine.traffic.router.Router.all_up", return_value=None):
        return netnines.traffic(file, **options)


def first_try_cut_short(file, **options):
    rough = Answer.from_bounds(Bounds(0.9, 0.05, 0.05), converged=False)
    with patch("netnines.services.connectivity.method_named", return_value=lambda *_: rough):
        return netnines.analyze(file, **options)


CASES = [
    Case("disconnected", APART),
    Case("disconnected", APART, function="planar_dual"),
    Case("directed-links", f"{HEAD},directed\nab,a,b,900,4,yes\n", function="cycle_probability"),
    Case("separate-parts", APART),
    Case("parted-by-what-if", RING, {"down": ["ab", "bc"]}),
    Case("one-terminal", RING, {"terminals": ["a"]}),
    Case("outages-not-counted", SOME_RATES),
    Case("cluster-not-used", RING, {"source": "a", "cluster": "local"}),
    Case("never-connected", APART, {"source": "a"}),
    Case("method-not-for-service", RING, {"source": "a", "method": "sampling"}),
    Case("service-not-named", RING, {**DEMAND, "source": "a"}),
    Case("unused-input", RING, {"source": "a", "service": "connectivity"}),
    Case("ended-at-verdict", RING, {"require": "50%"}, first_try_cut_short),
    Case("list-cut-short", RING, {"cancel": CANCELLED}, "weakpoints"),
    Case("hub-chosen", RING, {"down": "ab"}, "compare"),
    Case("overloaded", RING, {**DEMAND, "link_capacity": 1}),
    Case("demand-never-met", RING, {**DEMAND, "down": ["ab", "bc"]}),
    Case("nothing-routed", RING, DEMAND, nothing_routed),
    Case("failures-not-routed", RING, DEMAND, traffic_cut_short),
    Case("need-never-met", CIRCUIT, {**CROSSED, "need": 3}, "capacity"),
    Case("no-need", RING, {"routes": ROUTES}),
    Case("several-demands", RING, {**TARGET, "routes": ROUTES, "need": 1}, "sla"),
    Case("levels-left-out", MANY_LEVELS, {"elements": COINS}, "capacity"),
    Case("standard-constant", CIRCUIT, STANDARD, "capacity"),
    Case("standard-not-used", CIRCUIT, {**STANDARD, "classes": ["below=1,target=0.1"]}, "capacity"),
    Case("repair-shape", RING, TARGET, "sla"),
    Case("period", RING, TARGET, "sla"),
    Case("required-at-risk", RING, {**TARGET, "require": "90%"}, "sla"),
    Case("site-targets-not-used", ring_with("id,sla_target\nb,99%\n"), NODES | TARGET, "sla"),
    Case(
        "site-without-target",
        ring_with("id,sla_target\nb,99%\n"),
        {**NODES, "source": "a", "tolerance": 1},
        "sla",
    ),
    Case("no-customers", ring_with("id,customers\nb,0\n"), {**NODES, "source": "a"}, "sites"),
    Case("perfect-terminals", RING, {"perfect_terminals": True}, "pairs"),
    Case("only-links-fail", RING, {"node_availability": 0.9}, "polynomial"),
    Case("needs-shares", RING, {"source": "a"}, convert),
    Case("dual-loops", RING + "cd,c,d,900,4\n", function="planar_dual"),
    Case("all-links-optional", RING, function="design"),
    Case("no-costs", RING, function="design"),
    Case("no-candidates", BUILT, function="design"),
    Case("mixed-cost-units", PRICED, function="design"),
    *(
        Case(code, PLACED, {**NODES, "suggest": 9}, "design")
        for code in (
            "own-links-exist",
            "links-suggested",
            "fewer-suggestions",
            "nodes-not-placed",
            "suggested-cost",
        )
    ),
    Case("suggested-beside-down", PLACED, {**NODES, "suggest": 9, "down": "ab"}, "design"),
    Case("no-repairs", RING, function="spares"),
    Case("one-spare", RING, function="spares"),
    Case("spares-left-out", RING, {"count": 9}, "spares"),
    Case("never-disconnected", RING, {"count": 3, "simulate": 10}, "spares"),
    Case("no-runs", RING, {"compare": ["none"]}, "spares"),
    Case("failed-already", SOME_RATES.replace("0.9", "0") + "ca,c,a,900,4,\n", function="spares"),
    Case("directed-links", f"{HEAD},directed\nab,a,b,900,4,yes\n", function="spares"),
    Case(
        "shared-spans-fail-apart",
        {"links.csv": "id,source,target,spans\nx,a,b,ab\ny,a,c,ab|bc\n", "fibre.csv": RING},
        {"over": "fibre.csv"},
        "spares",
    ),
]
