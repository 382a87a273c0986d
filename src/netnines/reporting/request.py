"""What a report is asked: its network, its options and its services, settled before the work."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from netnines.model.names import listed
from netnines.model.network import Network
from netnines.model.options.declaration import declared, options_for
from netnines.model.options.services import INPUTS, ServiceOptions
from netnines.model.options.shared import ReadingOptions
from netnines.model.remarks import Remark
from netnines.model.system import Study
from netnines.reporting.built import Built, purchases, scenario_keys, without_scenario_edits
from netnines.reporting.inputs import (
    OWN_DEMANDS,
    as_built,
    network_and_route_reading,
    rereadable,
    with_own_routes,
)
from netnines.reporting.schedule import Job
from netnines.reporting.services import service_keywords
from netnines.results.result import Result
from netnines.study.customers import prepare_service
from netnines.study.prepare import prepare, require_terminals_if_directed
from netnines.study.routing.routes import OverBuiltLinks
from netnines.study.traffic.demands import split_columns

_CHOOSING = {*declared(ServiceOptions), "terminals"}


@dataclass(frozen=True)
class Request:
    whole: Network
    built: Network
    """The network that the figures are about, which may lack the candidate links."""
    scope: Remark | None
    """Whether the figures count the candidate links, where there are any."""
    study: Study
    asked: dict[str, Any]
    """The options, less those for reading the network."""
    reading: dict[str, dict[str, Any]]
    """For traffic, routes and circuits, the options for reading their tables."""
    services: dict[str, dict[str, Any]]
    """The keywords of each service that has figures."""
    service: str
    """The one that heads the page."""
    bought: Built | None
    """What the scenario builds, if anything."""
    remarks: list[Remark] = field(default_factory=list)
    """What the sections have to say about the request."""

    @classmethod
    def of(cls, network: object, options: Mapping[str, Any]) -> "Request":
        given = {name: value for name, value in options.items() if value is not None}
        for_demands, for_others = split_columns(given.get("column"))
        only_traffic = "demands" in given and "routes" not in given
        whole, for_routes = network_and_route_reading(
            network, given | {"column": for_others}, only_traffic
        )
        asked = {name: given[name] for name in given if name not in declared(ReadingOptions)}
        if "routes" not in asked:
            whole, sheets = with_own_routes(whole, for_routes)
            asked = sheets | asked
        built, scope = as_built(whole, asked)
        for table in asked.keys() & {"routes", "elements", "demands", "circuits"}:
            asked[table] = rereadable(asked[table])
        if "routes" in asked and built is not whole:
            asked["routes"] = OverBuiltLinks(asked["routes"])
        study = prepare(built, asked, counts_devices=True)
        services = service_keywords(study, asked)
        if not services:
            require_terminals_if_directed(study, asked)
        if "affecting" in asked and "customers" in services:
            prepare_service(built, asked, counts_devices=True)  # refuses a bad threshold early
        choosing = list(services)
        if asked.get("demands") is OWN_DEMANDS:
            asked["demands"] = services["traffic"]["demands"] = None
            choosing = [each for each in choosing if each != "traffic"] or choosing
        service = asked.get("service", choosing[-1])
        if service not in services:  # its commands find its input in the network, or refuse
            own = {each: asked[each] for each in INPUTS[service] if each in asked}
            services[service] = own | {"service": service}
        reading = {"traffic": for_routes | {"column": for_demands or None}, "routes": for_routes}
        reading["circuits"] = for_routes | {"column": given.get("column")}
        bought = None
        if scenario_keys().get("edits"):
            earlier = without_scenario_edits(given) | {"column": for_others}
            before = network_and_route_reading(network, earlier, only_traffic)[0]
            if items := list(purchases(before, whole, asked)):
                bought = Built(items, before)
        return cls(whole, built, scope, study, asked, reading, services, service, bought)

    @property
    def graph_service(self) -> str:
        """Customers or connectivity, for a question that the page's own service cannot answer."""
        if self.service in ("connectivity", "customers"):
            return self.service
        return "customers" if "customers" in self.services else "connectivity"

    @property
    def offers_upgrades(self) -> bool:
        """Whether there are modules or moves to buy."""
        links = self.whole.links if self.service == "traffic" else ()
        has_modules = any(link.get("module_capacity") is not None for link in links)
        return has_modules or "module" in self.asked or "reroute" in self.asked

    @property
    def design_service(self) -> str:
        is_for_traffic = self.service == "traffic" and self.offers_upgrades
        return "traffic" if is_for_traffic else self.graph_service

    def job(self, function: Callable[..., Result], network: Network | None = None) -> Job:
        """A command that takes whichever of the options it knows."""
        return lambda given: function(network or self.built, **options_for(function, given))

    def job_for(
        self,
        service: str,
        function: Callable[..., Result],
        network: Network | None = None,
        **changes: Any,
    ) -> Job:
        """A command that is given the inputs of one service, and of no other."""
        own = self.services.get(service, {}) | self.reading.get(service, {}) | changes
        # Routes may name the candidate links.
        run = self.job(function, self.whole if service == "routes" else network)
        if service == "connectivity" and self.service != service:
            run = partial(_beside_another_service, run)
        return lambda given: run({k: v for k, v in given.items() if k not in _CHOOSING} | own)


def _beside_another_service(run: Job, given: dict[str, Any]) -> Result:
    """For connectivity. One terminal is then no mistake, nor are feeders that only ties join."""
    accepted = [*listed(given.get("accept")), "one-terminal", "standby-closed"]
    result: Result = run(given | {"accept": accepted})
    return replace(result, remarks=[each for each in result.remarks if each.code != "one-terminal"])
