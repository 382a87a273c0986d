"""The remarks of protected circuits and of shared routes."""

import threading

from remark_case import Case

import netnines

HEADER = "id,source,target,availability,latency_ms,capacity\n"
CHAIN = HEADER + "ab,a,b,0.9,2,1\nbc,b,c,0.9,2,1\nde,d,e,0.9,2,1\n"
ENDS = {"terminals": ["a", "c"]}
CANCELLED = threading.Event()
CANCELLED.set()


def listed(*rows):
    return {"circuits": [{"source": "a", "target": "c", **row} for row in rows]}


def over_one_span(file):
    return netnines.capacity([{"capacity": 1, "path": "a|b|c"}] * 2, network=file)


CASES = [
    Case("one-path", CHAIN, ENDS, "protect"),
    Case("link-capacities-not-counted", CHAIN, ENDS, "protect"),
    Case("latency-not-met", CHAIN, {**ENDS, "max_latency_ms": 3}, "protect"),
    Case("latency-not-met", CHAIN, listed({"max_latency_ms": 3}), "protect"),
    Case("no-path", CHAIN, listed({"target": "d"}), "protect"),
    Case("circuit-unit", CHAIN, listed({"amount": "10G"}), "protect"),
    Case("circuits-not-reached", CHAIN, {**listed({}, {}), "cancel": CANCELLED}, "protect"),
    Case("routes-share-element", CHAIN, function=over_one_span),
    Case("ambiguous-name", HEADER + "7,7,8,0.9,1,1\nx,7,8,0.9,1,1\n", {"down": ["x", "7"]}),
]
