"""The part of a report that is about customers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from netnines.model.options.declaration import declared
from netnines.model.options.sections import CustomerOptions
from netnines.model.system import Study
from netnines.results.analyze import Analysis
from netnines.results.design import Design
from netnines.results.measures import ForCustomers, Measured
from netnines.results.weakpoints import WeakPoints
from netnines.study.customers import service_of


@dataclass(frozen=True, kw_only=True)
class ByCustomer(ForCustomers, Measured):
    """The measures of ``analyze`` with the sources, and the other commands' results with them."""

    weakpoints: WeakPoints = field(repr=False)
    design: Design | None = field(default=None, repr=False)

    @classmethod
    def of(
        cls, analyze: Analysis, weakpoints: WeakPoints, design: Design | None = None
    ) -> "ByCustomer":
        names = {each.name for each in (*fields(ForCustomers), *fields(Measured)) if each.init}
        measures = {name: getattr(analyze, name) for name in names}
        return cls(**measures, weakpoints=weakpoints, design=design)


def counts_customers(study: Study, asked: Mapping[str, Any]) -> bool:
    """Whether there are any to count. If there must be, the commands say what is wrong."""
    if "source" not in asked:
        return False
    return "affecting" in asked or service_of(study, asked, []).total > 0


def without_sources(study: Study, asked: Mapping[str, Any]) -> dict[str, Any]:
    """What to change in the options, to ask whether the terminals are connected."""
    changes: dict[str, Any] = dict.fromkeys(declared(CustomerOptions))
    if "source" in asked and asked.get("terminals") is None and any(study.system.directed):
        ids = [node.id for node in study.network.nodes]
        changes["terminals"] = [ids[service_of(study, asked, []).sources[0]], *ids]
    return changes
