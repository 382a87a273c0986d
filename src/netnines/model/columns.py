"""Every column of every table, declared once. See "A column" in docs/extending.md."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from netnines.model import units

Kind = Literal["links", "nodes", "groups", "routes", "elements", "demands", "outages", "circuits"]
Type = Literal[
    "text",
    "list",
    "aliases",
    "truth",
    "status",
    "ends",
    "number",
    "degrees",
    "probability",
    "exact",
    "stated",
]


@dataclass(frozen=True)
class Column:
    """``tables`` and ``synonyms`` are words; synonyms are in lower case, with no punctuation.

    An earlier synonym is preferred to a later one, and one that ends in '+' counts only with a
    unit after it. ``units`` are factors that give the column's own unit. ``usual_unit`` is taken,
    with an assumption, where none is named. ``signs`` may stand beside a number and change
    nothing. A ``per_km`` figure may be given for some length, and is then scaled by the link's. A
    ``stated`` column is a number that is checked only by the question that uses it.
    """

    name: str
    type: Type
    tables: str
    synonyms: str = ""
    units: Mapping[str, float] = field(default_factory=dict)
    usual_unit: str = ""
    signs: str = ""
    per_km: bool = False
    required: bool = False

    @property
    def is_numeric(self) -> bool:
        return self.type in ("number", "degrees", "probability", "exact")


_FAILING = "links nodes groups elements"

# In the order in which they are written. A link's ends are matched in pairs, by the headers' code.
# fmt: off
_DECLARED = (
    Column("id", "text", "links",
           "linkid edgeid lineid branchid circuitid uid link edge circuit linkname name"),
    Column("id", "text", "nodes",
           "nodeid siteid busid uid node site bus nodename sitename name label city "
           "device hostname knoten standort noeud nodo nom nombre nome naam узел ノード 拠点 节点",
           required=True),
    Column("id", "text", "groups",
           "groupid srlgid group srlg riskgroup sharedriskgroup groups name", required=True),
    Column("id", "text", "routes", "routeid name"),
    Column("id", "text", "elements", "elementid element component name", required=True),
    Column("id", "text", "demands", "demandid flowid service name"),
    Column("id", "text", "circuits", "circuitid circuit service name"),
    Column("name", "aliases", "nodes", "busname"),
    Column("element", "text", "outages",
           "elementid asset assetid link linkid circuit circuitid line lineid span spanid "
           "equipment component device node site linkname linename name id"),
    Column("start", "text", "outages",
           "starttime startdate startdatetime started startedat begin outagestart outdatetime "
           "outdate outtime down downat downsince opened openedat failedat beginn debut inicio "
           "date datetime timestamp", required=True),
    Column("end", "text", "outages",
           "endtime enddate enddatetime ended endedat outageend indatetime indate intime up upat "
           "restored restoredat resolved resolvedat cleared closed closedat ende fin"),
    Column("duration_hours", "number", "outages",
           "duration outageduration downtime ttr dauer duree duracion", units.HOURS, "hours"),
    Column("planned", "truth", "outages", "isplanned scheduled"),
    Column("cause", "text", "outages", "rootcause reason causecode dispatchercause ursache"),
    Column("source", "text", "outages"),
    Column("target", "text", "outages"),
    Column("source", "text", "links demands circuits", required=True),
    Column("target", "text", "links demands circuits", required=True),
    Column("availability", "probability", _FAILING,
           "availability avail linkavailability nodeavailability reliability uptime", units.SHARE),
    Column("unavailability", "probability", _FAILING,
           "unavailability unavail linkunavailability nodeunavailability unreliability "
           "failureprobability failureprob probabilityoffailure", units.SHARE),
    Column("mtbf_hours", "number", _FAILING,
           "mtbf mttf meantimebetweenfailures meantimetofailure", units.HOURS, "hours"),
    Column("failures_per_year", "number", _FAILING,
           "failures+ failurerate+ outages+ outagerate+ faults+ cuts+", units.PER_YEAR,
           per_km=True),
    Column("fit", "number", _FAILING, "fit fits fitrate failuresintime", per_km=True),
    Column("mttr_hours", "number", _FAILING,
           "mttr repair+ repairtime meantimetorepair meanrepairtime restoration+ restorationtime",
           units.HOURS, "hours"),
    Column("as_converted", "number", "links nodes groups"),
    Column("error_factor", "number", "links nodes groups"),
    Column("class", "text", "links nodes groups", "assetclass failureclass"),
    Column("in_service_since", "text", "links nodes groups"),
    Column("length_km", "number", "links groups",
           "length distance dist len linklength linelength routelength spanlength fibrelength "
           "fiberlength cablelength route+", units.KM, "km"),
    Column("parallel_links", "number", "links"),
    Column("shared_km", "number", "links"),
    Column("latitude", "degrees", "nodes", "latitude lat", units.DEGREES, signs="°"),
    Column("longitude", "degrees", "nodes", "longitude lon lng long", units.DEGREES, signs="°"),
    Column("customers", "number", "nodes",
           "customers subscribers customercount subscribercount numberofcustomers numcustomers "
           "customersserved"),
    Column("sla_target", "probability", "nodes demands", "slatarget", units.SHARE),
    Column("groups", "list", "links nodes elements",
           "srlg srlgs srg riskgroups riskgroup sharedriskgroups sharedriskgroup group"),
    Column("spans", "list", "links", "spanids spanlist fibrespans fiberspans"),
    Column("cost", "number", "links", "cost price capex", units.MONEY, signs="$€£¥", per_km=True),
    Column("directed", "truth", "links", "oneway unidirectional"),
    Column("candidate", "truth", "links"),
    Column("status", "status", "links nodes routes elements demands"),  # synonyms: profiles/
    Column("capacity", "stated", "links", "capacity linkcapacity bandwidth", units.BIT_RATE),
    Column("metric", "stated", "links", "igpmetric igpcost ospfcost ospfmetric isismetric"),
    Column("latency_ms", "stated", "links", "latency delay", units.MILLISECONDS),
    Column("capacity_back", "stated", "links",
           "capacityback reversecapacity capacityreverse reversebandwidth", units.BIT_RATE),
    Column("module_capacity", "stated", "links", "modulecapacity modulesize", units.BIT_RATE),
    Column("module_cost", "number", "links", "modulecost moduleprice", units.MONEY,
           signs="$€£¥", per_km=True),
    Column("metric_back", "stated", "links", "reversemetric metricreverse"),
    Column("bundle", "text", "links", "bundleid bundlename lagid lagname portchannel"),
    Column("min_links", "number", "links", "minimumlinks lacpminlinks"),
    Column("standby", "truth", "links", "coldstandby coldbackup"),
    Column("breaker", "ends", "links", "breakers circuitbreaker"),
    Column("disconnector", "ends", "links", "disconnectors"),
    Column("switch_hours", "number", "links", "switch+ switchtime switchingtime switching+",
           units.HOURS, "hours"),
    Column("switch_success", "probability", "links", "switchingsuccess", units.SHARE),
    Column("battery_hours", "number", "nodes groups", "battery+ batterytime batteryruntime",
           units.HOURS, "hours"),
    Column("amount", "stated", "demands",
           "amount traffic demandvalue volume bandwidth rate load value demand", units.BIT_RATE,
           required=True),
    Column("amount", "stated", "circuits", "amount bandwidth rate capacity", units.BIT_RATE),
    Column("max_latency_ms", "stated", "demands circuits", "maxlatency latencylimit maxdelay",
           units.MILLISECONDS),
    Column("priority", "stated", "demands"),
    Column("bidirectional", "truth", "demands", "twoway bothways"),
    Column("capacity", "exact", "routes", "capacity bandwidth", units.CAPACITY, required=True),
    Column("elements", "list", "routes", "components"),
    Column("path", "list", "routes", "nodes hops"),
    Column("demand", "text", "routes", "service"),
)
# fmt: on

COLUMNS: dict[Kind, dict[str, Column]] = {
    kind: {column.name: column for column in _DECLARED if kind in column.tables.split()}
    for kind in get_args(Kind)
}
RATE_COLUMNS = ("mtbf_hours", "failures_per_year", "fit")
CHANCE_COLUMNS = ("availability", "unavailability")
HOW_OFTEN_COLUMNS = (*CHANCE_COLUMNS, *RATE_COLUMNS)
"""Those that tell how often an element is down. A repair time alone does not."""
FAILURE_COLUMNS = (*HOW_OFTEN_COLUMNS, "mttr_hours", "as_converted")
"""Those that together make an element's ``failure``. The last is the unavailability that
``convert`` wrote beside a rate, which shows which of the two was edited since."""
END_COLUMNS = ("breaker", "disconnector")
"""Those that name an end of their link."""
OTHER_END: dict[object, str] = {"source": "target", "target": "source", "both": "both"}
DEVICE_COLUMNS = ("standby", *END_COLUMNS)
STATED_COLUMNS = {each.name for each in COLUMNS["links"].values() if each.type == "stated"}


def required_columns(kind: Kind) -> list[str]:
    return [name for name, column in COLUMNS[kind].items() if column.required]
