"""What a report shows."""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

from netnines.model.remarks import Remark
from netnines.model.system import Study
from netnines.reporting.names import Names
from netnines.results.analyze import Analysis
from netnines.results.design import CandidateLink, Design
from netnines.results.result import Result
from netnines.results.weakpoints import WeakPoints


@dataclass(frozen=True)
class Findings:
    study: Study
    analyze: Analysis
    sections: dict[str, Result]
    """The other commands' results by name, in the page's order. Each becomes a section."""
    all_connected: Analysis | None
    """Where the other results are about customers, the analysis without sources."""
    scope: Remark | None
    """Whether the figures count the candidate links, where there are any."""

    @property
    def weakpoints(self) -> WeakPoints:
        return cast(WeakPoints, self.sections["weakpoints"])

    @property
    def design(self) -> Design | None:
        return cast(Design | None, self.sections.get("design"))

    @property
    def warnings(self) -> list[Remark]:
        parts = filter(None, [self.analyze, *self.sections.values(), self.all_connected])
        return [each for part in parts for each in part.remarks if each.level == "warning"]

    @cached_property
    def candidates(self) -> list[CandidateLink]:
        """The optional links that the map shows beside the study's own."""
        network = self.study.network
        built, nodes = {link.id for link in network.links}, {node.id for node in network.nodes}
        offered = self.design.candidates if self.design else []
        return [c for c in offered if c.id not in built and {c.source, c.target} <= nodes]

    @cached_property
    def names(self) -> Names:
        return Names(self.study.network, self.candidates)
