"""The services of a report: which it has figures for, and what it holds about each."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from netnines.model.options.services import INPUTS
from netnines.model.system import Study
from netnines.results.analyze import Analysis
from netnines.results.design import Design
from netnines.results.measures import ForCustomers, Measured
from netnines.results.weakpoints import WeakPoints
from netnines.study.customers import service_of


@dataclass(frozen=True, kw_only=True)
class ByService(ForCustomers, Measured):
    """The measures of ``analyze`` for one service, and the other commands' results for it."""

    weakpoints: WeakPoints = field(repr=False)
    design: Design | None = field(default=None, repr=False)

    @classmethod
    def of(cls, analyze: Analysis, weakpoints: WeakPoints, design: Design | None) -> "ByService":
        names = {each.name for each in (*fields(ForCustomers), *fields(Measured)) if each.init}
        measures = {name: getattr(analyze, name) for name in names}
        return cls(**measures, weakpoints=weakpoints, design=design)


def service_keywords(study: Study, asked: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """For each service that has figures, the keywords that put a question to it."""
    terminals = _terminals(study, asked)
    has_figures = {
        "connectivity": terminals is not None or not any(study.system.directed),
        "customers": _counts_customers(study, asked),
        "traffic": "demands" in asked,
        "routes": "routes" in asked and "need" in asked,
    }
    found = {
        name: {"service": name} | {each: asked[each] for each in keywords if each in asked}
        for name, keywords in INPUTS.items()
        if has_figures[name]
    }
    if "connectivity" in found:
        found["connectivity"]["terminals"] = terminals
    if "traffic" in found:
        found["traffic"]["perfect_terminals"] = False
    return found


def _counts_customers(study: Study, asked: Mapping[str, Any]) -> bool:
    """Whether there are any to count. If there must be, the commands say what is wrong."""
    if "source" not in asked:
        return False
    return "affecting" in asked or service_of(study, asked, []).total > 0


def _terminals(study: Study, asked: Mapping[str, Any]) -> Any:
    """Over directed links, a source must reach all the other nodes, unless some are named."""
    if "source" in asked and asked.get("terminals") is None and any(study.system.directed):
        ids = [node.id for node in study.network.nodes]
        return [ids[service_of(study, asked, []).sources[0]], *ids]
    return asked.get("terminals")
