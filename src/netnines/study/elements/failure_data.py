"""From stated failure data and the user's options to the numbers that the methods take."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from typing import Any

from netnines.model.bulk import column_of, tuples_of
from netnines.model.errors import counted
from netnines.model.failure import HOURS_PER_YEAR, Failure, FailureData
from netnines.model.network import Group, Link, Node
from netnines.model.options.shared import DEFAULT_CUT_KM, DEFAULT_REPAIR_HOURS
from netnines.model.remarks import Remark, assumption
from netnines.model.text import aside
from netnines.model.typed import EXACT, LARGEST_NUMBER, as_share

_LEAST_DIVISOR = 1 / LARGEST_NUMBER**2


class Resolver:
    """Applies the data options to one element after another, and counts the defaults it used."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self.link_default = _default(options, "link")
        self.node_default = _default(options, "node")
        self.cut_km = options.get("cut_km") or DEFAULT_CUT_KM
        self.repair_hours = options.get("repair_hours")
        self.is_shared = options.get("elements") is not None
        """Whether a table of elements takes the defaults too, so that none need be idle."""
        self._repairs_filled_in = 0

    def resolve(
        self, data: FailureData | None, default: FailureData | None = None
    ) -> Failure | None:
        """An element's own data, else the default with its own repair time, else None."""
        return self.resolve_all([data], default)[0]

    def resolve_all(
        self, stated: Sequence[FailureData | None], default: FailureData | None = None
    ) -> list[Failure | None]:
        """``resolve`` for each. The usual cases call no function, as there may be millions."""
        if len(stated) > 1 and (alike := self._resolve_alike(stated, default)):
            return alike
        resolved: list[Failure | None] = []
        add, new, given_repair = resolved.append, tuple.__new__, self.repair_hours
        for data in stated:
            repair = None if data is None else data.mttr_hours
            if data is None or (data.availability is None and data.failures_per_hour is None):
                data = default
                if data is None:
                    add(None)
                    continue
            up, down, rate = data.availability, data.unavailability, data.failures_per_hour
            if up is None or down is None:
                assert rate is not None
                add(self._from_rate(rate, repair))
                continue
            if rate is None and up > 0:
                if down == 0:
                    rate = 0.0
                elif repair is None and given_repair:
                    repair = given_repair
                    self._repairs_filled_in += 1
                if down and repair and up * repair > _LEAST_DIVISOR:
                    rate = down / (up * repair)
            add(new(Failure, (up, down, rate)))
        return resolved

    def by_length(self, length_km: float, data: FailureData | None) -> Failure:
        rate = length_km / self.cut_km / HOURS_PER_YEAR
        return self._from_rate(rate, data.mttr_hours if data else None)

    def by_lengths(self, lengths_km: Sequence[float]) -> list[Failure]:
        """``by_length`` for elements that state no repair time."""
        repair, cut_km = self.repair_hours or DEFAULT_REPAIR_HOURS, self.cut_km
        self._repairs_filled_in += len(lengths_km)
        return Failure.from_rates((km / cut_km / HOURS_PER_YEAR for km in lengths_km), repair)

    @property
    def remarks(self) -> list[Remark]:
        if not self._repairs_filled_in:
            return []
        hours = self.repair_hours or DEFAULT_REPAIR_HOURS
        elements = f"{counted(self._repairs_filled_in, 'element')} with no mttr_hours"
        said = f"A repair takes {hours:g} hours for the {elements}" + aside("repair_hours")
        return [assumption("default-repair-time", said)]

    def _resolve_alike(
        self, stated: Sequence[FailureData | None], default: FailureData | None
    ) -> list[Failure | None] | None:
        """All at once, where none states anything, or each only a chance of failing."""
        count = len(stated)
        if not any(stated):
            before, one = self._repairs_filled_in, self.resolve(None, default)
            self._repairs_filled_in += (count - 1) * (self._repairs_filled_in - before)
            return [one] * count
        if self.repair_hours or not all(stated):
            return None
        for name in ("mttr_hours", "failures_per_hour"):
            if column_of(stated, name).count(None) < count:
                return None
        ups, downs = column_of(stated, "availability"), column_of(stated, "unavailability")
        if not (all(ups) and all(downs)):
            return None
        return [*tuples_of(Failure, zip(ups, downs, repeat(None)))]

    def _from_rate(self, rate: float, repair: float | None) -> Failure:
        if repair is None:
            repair = self.repair_hours or DEFAULT_REPAIR_HOURS
            self._repairs_filled_in += 1
        return Failure.from_rate(rate, repair)


def says_how_often(data: FailureData | None) -> bool:
    """Whether there is a probability or a rate: a repair time alone is not failure data."""
    return data is not None and (data.availability, data.failures_per_hour) != (None, None)


def tells_of_failures(group: Group) -> bool:
    return says_how_often(group.failure) or group.get("length_km") is not None


def own_km(element: Link | Group) -> float | None:
    """The length by which it fails. Of a link's, the trenches that it lies in take their part."""
    if isinstance(element, Group):
        km: float | None = element.get("length_km")
        return km
    if not element.extra or element.length_km is None:
        return element.length_km
    return max(element.length_km - (element.get("shared_km") or 0.0), 0.0)


def without_data(elements: Iterable[Link | Node | Group]) -> list[int]:
    """The positions of the elements of which ``says_how_often`` is false."""
    stated = column_of(elements, "failure")
    if not any(stated):
        return list(range(len(stated)))
    if all(stated) and all(column_of(stated, "availability")):
        return []
    return [
        position
        for position, data in enumerate(stated)
        if data is None or (data.availability is None and data.failures_per_hour is None)
    ]


def chance_cell(up: float, down: float) -> dict[str, float]:
    """The smaller of the two probabilities, which holds the digits of both."""
    return {"unavailability": down} if down <= 0.5 else {"availability": up}


def overridden(kept: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """The options given to ``read``, overridden by a call's own."""
    given = {name: value for name, value in given.items() if value is not None}
    merged = dict(kept)
    for kind in ("link", "node"):
        pair = (f"{kind}_availability", f"{kind}_unavailability")
        if not given.keys().isdisjoint(pair):
            merged = {name: value for name, value in merged.items() if name not in pair}
    return merged | given


def _default(options: Mapping[str, Any], kind: str) -> FailureData | None:
    names = (f"{kind}_availability", f"{kind}_unavailability")
    given = [name for name in names if options.get(name) is not None]
    if not given:
        return None
    value = as_share(options[given[0]])
    assert value is not None  # checked where it was given
    stated, rest = abs(float(value)), float(EXACT.subtract(1, value))
    return FailureData(stated, rest) if given[0] == names[0] else FailureData(rest, stated)
