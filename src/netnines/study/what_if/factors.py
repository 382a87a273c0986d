"""Factors on every failure rate and every repair time."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from netnines.model.failure import Failure
from netnines.model.remarks import Remark, what_if
from netnines.model.text import aside


class Factors(NamedTuple):
    failure: float = 1.0
    repair: float = 1.0

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Factors":
        return cls(options.get("failure_factor") or 1.0, options.get("repair_factor") or 1.0)

    def on(self, failure: Failure) -> Failure:
        """The odds of being down are rate times repair time, even where neither is known."""
        up, down, rate = failure
        if up and down and (odds := self.failure * self.repair) != 1:
            whole = up + down * odds
            up, down = up / whole, down * odds / whole
        return Failure(up, down, rate and rate * self.failure)

    def on_all(self, failures: list[Failure]) -> list[Failure]:
        return failures if self == (1, 1) else [*map(self.on, failures)]

    @property
    def remarks(self) -> list[Remark]:
        subjects = {"failure_factor": "failure rate", "repair_factor": "repair time"}
        return [
            what_if("factor", f"Every {subject} is multiplied by {factor:.12g}" + aside(keyword))
            for (keyword, subject), factor in zip(subjects.items(), self, strict=True)
            if factor != 1
        ]
