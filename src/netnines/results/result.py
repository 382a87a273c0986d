"""What every command returns, and how it becomes JSON."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from functools import cache
from typing import Any

from netnines.model.remarks import Remark, messages, unread_columns
from netnines.results.quantity import Guarantee


@dataclass(frozen=True, slots=True)
class Input:
    """A file that was read. ``role`` is the keyword that named it, 'study' or 'companion'."""

    role: str
    file: str
    sha256: str


@dataclass(frozen=True, slots=True)
class Provenance:
    """What a result came from. ``options`` are those given, but for any at its default."""

    version: str
    inputs: list[Input]
    options: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Result:
    """The fields that all results share. Fields named with a leading underscore are private."""

    service: str = "connectivity"
    """What the figures are about: connectivity, customers, traffic or routes."""
    _subject: str = field(default="", repr=False)
    """The same in words that fit into a sentence, such as 'all nodes must be connected'."""
    guarantee: Guarantee
    converged: bool
    seconds: float
    remarks: list[Remark] = field(default_factory=list)
    """All that the result has to say. The next four fields follow from it."""
    assumptions: list[str] = field(init=False)
    """The defaults that were used."""
    warnings: list[str] = field(init=False)
    """Signs in the input that the figures may not be the ones wanted."""
    unread_columns: list[str] = field(init=False)
    what_if: list[str] = field(init=False)
    """What was changed for this question. The assumptions start with the same sentences."""
    stopped_by: str | None = None
    """Why not converged: 'time-limit', 'memory-limit', 'interrupt', 'method' or 'overload'."""
    provenance: Provenance | None = field(default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        remarks = list(dict.fromkeys(self.remarks))
        what_if = messages(remarks, "what-if")
        vars(self).update(
            remarks=remarks,
            assumptions=[*what_if, *messages(remarks, "assumption")],
            warnings=messages(remarks, "warning"),
            unread_columns=unread_columns(self.remarks),
            what_if=what_if,
        )

    def to_dict(self) -> dict[str, Any]:
        """The result as the command's JSON. JSON has no infinity, so that becomes None."""
        return shared_last(plain(self))

    def to_pandas(self, table: str | None = None) -> Any:
        """The main table as a DataFrame, or the one named; 'summary' is the single values."""
        from netnines.results.notebook import result_frame

        return result_frame(self, table)

    def _repr_html_(self) -> str:
        from netnines.results.notebook import result_html

        return result_html(self)


def public_fields(record: Any) -> dict[str, Any]:
    if isinstance(record, dict):
        return record
    kind: type = type(record)
    return {name: getattr(record, name) for name in _public_names(kind)}


def shared_last(values: dict[str, Any]) -> dict[str, Any]:
    """A result's fields, with its own before those that all results have."""
    shared = _public_names(Result)
    return {name: values[name] for name in sorted(values, key=shared.__contains__)}


@cache
def _public_names(kind: type) -> list[str]:
    """A field such as ``class_`` is also an attribute under the name that Python reserves."""
    return [each.name.removesuffix("_") for each in fields(kind) if not each.name.startswith("_")]


def plain(value: object) -> Any:
    """In the types that JSON has."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if is_dataclass(value):
        return {name: plain(item) for name, item in public_fields(value).items()}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value
