"""What a report shows."""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

from netnines.model.remarks import Remark
from netnines.model.system import Study
from netnines.reporting.names import Names
from netnines.reporting.request import Request
from netnines.results.analyze import Analysis
from netnines.results.design import CandidateLink, Design
from netnines.results.result import Result
from netnines.results.weakpoints import WeakPoints


@dataclass(frozen=True)
class Findings:
    request: Request
    analyses: dict[str, Analysis]
    weakest: dict[str, WeakPoints]
    """Both are by service."""
    sections: dict[str, Result]
    """The other commands' results by name, in the page's order. Each becomes a section."""
    before_building: Analysis | None = None

    @property
    def study(self) -> Study:
        return self.request.study

    @property
    def analyze(self) -> Analysis:
        """For the service that heads the page."""
        return self.analyses[self.request.service]

    @property
    def weakpoints(self) -> WeakPoints:
        return self.weakest[self.request.service]

    @property
    def design(self) -> Design | None:
        return cast(Design | None, self.sections.get("design"))

    @property
    def warnings(self) -> list[Remark]:
        parts = [self.analyze, *self.sections.values(), *self.analyses.values()]
        said = [*self.request.remarks, *(each for part in parts for each in part.remarks)]
        return [each for each in said if each.level == "warning"]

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
