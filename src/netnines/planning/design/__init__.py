"""What to build: the cheapest network for each level of availability."""

from netnines.planning.design.plan import design
from netnines.results.design import CandidateLink, Design, Point

__all__ = ["CandidateLink", "Design", "Point", "design"]
