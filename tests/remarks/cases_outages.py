"""The remarks and refusals about outage logs and uncertainty."""

import threading

from remark_case import Case

LINKS = "id,source,target,length_km\nL1,a,b,40\nL2,b,c,50\nL3,a,c,60\n"
HEAD = "element,start,end\n"
ONE = HEAD + "L1,2023-03-14 10:00,2023-03-14 12:00\n"
TOGETHER = "".join(f"{x},202{at}-03-14,202{at}-03-15\n" for at in range(4) for x in ("L1", "L2"))
DAILY = "".join(f"L1,2023-03-{day},2023-03-{day} 02:00\n" for day in range(10, 30))
SINCE = "id,source,target,in_service_since\nL1,a,b,2024\n"
CANCELLED = threading.Event()
CANCELLED.set()


def logged(code, log=ONE, links=LINKS, function="sites", **options):
    source = {"source": "a"} if function in ("sites", "fit") else {}
    files = {"links.csv": links, "log.csv": log}
    return Case(code, files, {"outages": "log.csv", **source, **options}, function)


CASES = [
    logged("learnt-from-log"),
    logged("log-period"),
    logged("silence-in-log", HEAD + "L2,2015-01-01,2015-01-02\n" + DAILY),
    logged("silence-in-log", HEAD + DAILY + "L2,2032-01-01,2032-01-02\n"),
    logged("excel-days", HEAD + "L1,44999.5,45000\n"),
    Case(
        "no-ranges",
        {"links.csv": LINKS, "log.csv": ONE},
        {"outages": "log.csv", "target": 0.9},
        "sla",
    ),
    logged("date-order", HEAD + "L1,14/03/2023,15/03/2023\n"),
    logged("ambiguous-dates", HEAD + "L1,01/02/2023,02/02/2023\n"),
    logged("end-before-start", ONE + "L1,2023-05-02,2023-05-01\n"),
    logged("bad-date", ONE + "L1,soon,\n"),
    logged("mixed-time-zones", HEAD + "L1,2023-03-14 10:00Z,2023-03-14 12:00\n"),
    logged("unread-log-columns", "element,start,end,crew\nL1,2023-03-14,2023-03-15,7\n"),
    logged(
        "duration-disagrees",
        "element,start,end,duration_hours\nL1,2023-03-14,2023-03-14 02:00,120\n",
    ),
    logged(
        "planned-column",
        "element,start,end,x\nL1,2023-03-14,2023-03-15,Auto\nL2,2023-03-14,,Plan\n",
    ),
    logged(
        "planned-not-marked",
        "element,start,end,x\nL1,2023-03-14,2023-03-15,Ice\nL2,2023-03-14,,Plan\n",
    ),
    logged(
        "bad-outage-type",
        "element,start,end,planned\nL1,2023-03-14,2023-03-15,no\nL2,2023-03-14,,maybe\n",
    ),
    logged("unknown-log-elements", ONE + "L9,2023-03-14,2023-03-15\n"),
    logged(
        "ambiguous-log-elements",
        "source,target,start,end\na,b,2023-03-14,2023-03-15\n",
        LINKS + "L4,a,b,9\n",
    ),
    logged("out-before-in-service", ONE + "L1,2023-05-01,2023-05-02\n", links=SINCE),
    logged("fail-together", HEAD + TOGETHER),
    logged("long-open-tickets", ONE + "L2,2022-01-01,\n"),
    Case("ends-are-dates", "start,end,availability\n2023-03-14,2023-03-15,0.9\n"),
    Case("data-taken-as-sure", LINKS, {"link_availability": 0.9, "uncertainty": True}),
    Case("rough-ranges", LINKS, {"uncertainty": True, "cancel": CANCELLED}),
]
