"""The remarks and refusals about standby links, breakers, disconnectors and batteries."""

from remark_case import Case


def links(columns, *rows):
    rows = (
        f"{ends},1,10,{cells}" for ends, cells in zip(("a,b", "b,c", "a,c"), rows, strict=False)
    )
    return "\n".join([f"source,target,failures_per_year,mttr_hours,{columns}", *rows, ""])


def with_nodes(code, nodes):
    return Case(code, {"links.csv": links("id", "x"), "sites.csv": nodes}, {"nodes": "sites.csv"})


BACKUP = links("standby", "no", "no", "yes")
CASES = [
    Case("unknown-end", links("breaker", "source", "middle")),
    Case("open-as-standby", links("breaker,status", "source,", ",", ",normally open")),
    Case("open-left-out", links("normally_open", "no", "no", "yes")),
    Case("devices-not-read", links("fuse", "yes", "no")),
    Case("switching-not-counted", BACKUP, function="pairs"),
    Case("directed-with-breakers", links("breaker,directed", "source,yes"), {"source": "b"}),
    Case("default-switch-time", BACKUP),
    Case("one-fault-at-a-time", BACKUP),
    Case("switching-without-devices", links("switch_success", "", "", "0.9")),
    Case("switch-success-not-used", links("disconnector,switch_success", "source,0.9")),
    Case(
        "standby-after-one-fault",
        links("standby,switch_success", "no,", "no,", "yes,0.9"),
        {"target": 0.99},
        "sla",
    ),
    Case("standby-closed", links("standby", "no", "yes")),
    Case("standby-time-not-counted", links("standby", "no", "no", "no") + "a,b,1,10,yes\n"),
    with_nodes("batteries", "id,failures_per_year,battery_hours\na,1,4\nb,1,\n"),
    with_nodes("battery-without-failures", "id,battery_hours\na,4\nb,\n"),
]
