"""What a report shows."""

from dataclasses import dataclass
from functools import cached_property

from netnines.model.network import Link
from netnines.model.remarks import Remark
from netnines.model.system import Study
from netnines.planning.design import CandidateLink, Design
from netnines.results.analyze import Analysis
from netnines.results.capacity import Capacity
from netnines.results.result import Result
from netnines.results.sites import Sites
from netnines.results.sla import Sla
from netnines.results.spares import SparePlan
from netnines.results.traffic import Traffic
from netnines.results.weakpoints import WeakPoints

_KINDS = {"link": "", "node": "site ", "group": "shared risk "}


@dataclass(frozen=True, kw_only=True)
class Findings:
    """One result a command, or None where it was not asked for."""

    study: Study
    analyze: Analysis
    weakpoints: WeakPoints
    sites: Sites | None = None
    sla: Sla | None = None
    capacity: Capacity | None = None
    traffic: Traffic | None = None
    design: Design | None = None
    spares: SparePlan | None = None
    all_connected: Analysis | None = None
    """Where the other results are about customers, the analysis without sources."""
    scope: Remark | None = None
    """Whether the figures count the candidate links, where there are any."""
    most_rows: int | None = None
    """How long a table there is time for."""

    @property
    def warnings(self) -> list[Remark]:
        parts = (each for each in vars(self).values() if isinstance(each, Result))
        remarks = (each for part in parts for each in part.remarks)
        return list(dict.fromkeys(each for each in remarks if each.level == "warning"))

    @cached_property
    def candidates(self) -> list[CandidateLink]:
        """The optional links that the map shows beside the study's own."""
        network = self.study.network
        built, nodes = {link.id for link in network.links}, {node.id for node in network.nodes}
        offered = self.design.candidates if self.design else []
        return [c for c in offered if c.id not in built and {c.source, c.target} <= nodes]

    @cached_property
    def place_names(self) -> dict[str, str]:
        """Each node's id or, where that is a mere number, any other name that the file gives it."""
        return {
            node.id: next(
                (name for name in (node.id, *node.aliases) if not name.isdigit()), node.id
            )
            for node in self.study.network.nodes
        }

    @cached_property
    def _links(self) -> dict[str, Link | CandidateLink]:
        links: list[Link | CandidateLink] = [*self.study.network.links, *self.candidates]
        return {link.id: link for link in links}

    def label(self, kind: str, name: str) -> str:
        """An id, and where it is if the id does not tell: 'L7 (Oslo to Bergen)'."""
        names = self.place_names
        if kind == "node" and names.get(name, name) != name:
            return f"{name} ({names[name]})"
        if kind == "link" and (link := self._links.get(name)):
            start, end, folded = names[link.source], names[link.target], name.casefold()
            if start.casefold() not in folded or end.casefold() not in folded:
                return f"{name} ({start} to {end})"
        return name

    def named(self, name: str, kind: str) -> str:
        return _KINDS[kind] + self.label(kind, name)

    @cached_property
    def marks(self) -> dict[tuple[str, str], int]:
        """The number by which map and tables know each (kind, id): elements, then candidates."""
        kind = self.study.system.kind
        keys = [(kind(element), name) for element, name in enumerate(self.study.element_ids)]
        keys += [("link", link.id) for link in self.candidates]
        return {key: number for number, key in enumerate(keys)}
