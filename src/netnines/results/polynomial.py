"""The result of ``polynomial``."""

from dataclasses import dataclass

from netnines.results.measures import NetworkSize
from netnines.results.result import Result


@dataclass(frozen=True, kw_only=True)
class Polynomial(Result):
    """The result of ``polynomial``. ``counts`` is None if a limit came first."""

    network: NetworkSize
    counts: list[int] | None
