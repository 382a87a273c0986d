"""The options that choose a service, and those that go with each."""

from collections.abc import Mapping
from typing import Annotated, Any

from netnines.model.options import checks
from netnines.model.options.declaration import Option, declared
from netnines.model.options.sections import CustomerOptions, NeedOptions
from netnines.model.options.shared import TableSource
from netnines.model.options.traffic import DEMANDS, RoutingOptions

INPUTS = {
    "connectivity": ("terminals",),
    "customers": ("source", "affecting", "from_source", "terminals"),
    "traffic": ("demands", *declared(RoutingOptions)),
    "routes": ("routes", *declared(NeedOptions)),
}
"""The keywords of each service. The first one chooses it, and a later service wins."""


class ServiceOptions(NeedOptions, RoutingOptions, CustomerOptions, total=False):
    service: Annotated[
        str | None,
        Option(
            f"What must work: {', '.join(INPUTS)}.",
            "NAME",
            checks.one_of(tuple(INPUTS)),
            otherwise="the last of those whose input is given",
        ),
    ]
    demands: Annotated[TableSource | Mapping[Any, Any] | None, DEMANDS]
    routes: Annotated[
        TableSource | None, Option("A table of fixed routes, which must carry the need.", "FILE")
    ]


def without_traffic_or_routes(options: Mapping[str, Any]) -> dict[str, Any]:
    """For a question about connectivity or customers, from options that serve all services."""
    others = (*INPUTS["traffic"], *INPUTS["routes"])
    return {name: value for name, value in options.items() if name not in others}
