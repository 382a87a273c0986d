"""The remarks and refusals about bundles, priorities, loads and headroom."""

import threading

from remark_case import Case

BUNDLE = "id,source,target,availability,capacity,bundle,min_links\n"
TWO_OF_THREE = BUNDLE + "x,a,b,0.9,5,lag,2\ny,a,b,0.9,5,lag,\nz,a,b,0.9,5,lag,\n"
PAIR = "source,target,availability,capacity,metric\na,b,0.9,10,10\n"
MANY = PAIR + "a,b,0.9,10,10\n" * 40
PORTS = "device_a,port_a,device_b,port_b,availability\na,Eth1,b,Eth1,0.9\na,Po1,b,Po1,0.9\n"
CANCELLED = threading.Event()
CANCELLED.set()


def loaded(code, links=PAIR, column="id", cells=("one", "two"), **options):
    demands = f"source,target,amount,{column}\na,b,1,{cells[0]}\nb,a,1,{cells[1]}\n"
    files = {"links.csv": links, "demands.csv": demands}
    return Case(code, files, options, "traffic", ("demands.csv",))


CASES = [
    Case("min-links", TWO_OF_THREE),
    Case("bundle-always-down", BUNDLE + "x,a,b,0.9,5,lag,2\ny,a,b,0.9,5,,\n"),
    Case("min-links-not-counted", TWO_OF_THREE, function="polynomial"),
    Case("min-links-not-counted", TWO_OF_THREE, {"repair_hours": 8}, "spares"),
    Case("port-channels", PORTS),
    loaded("daily-load", load={1: 8, 0.5: 16}),
    loaded("isis-max-metric", PAIR + "a,b,0.9,10,16777215\n"),
    loaded("headroom-not-settled", MANY, headroom=1 - 1e-15, cancel=CANCELLED),
    loaded("bad-priority", column="priority", cells=("gold", "2")),
    loaded("priority-needs-shortest", column="priority", cells="12", routing="optimal"),
    loaded(
        "target-needs-shortest",
        column="sla_target",
        cells=("0.9", ""),
        routing="optimal",
        require=0.5,
    ),
]
