"""What a study's scenario builds, so that the page does not advise spending that money again."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from netnines.formats.tabular.stated import stated_value
from netnines.model.columns import COLUMNS
from netnines.model.network import Link, Network
from netnines.model.stated import Stated, number_and_unit
from netnines.model.units import BITS_IN
from netnines.study.elements.riders import spans_of
from netnines.study.elements.status import absent_links
from netnines.study.record.call import current_call


class Purchase(NamedTuple):
    words: str
    cost: float | None


class Built(NamedTuple):
    purchases: list[Purchase]
    before: Network
    """Without the scenario's edits."""

    @property
    def cost(self) -> float | None:
        costs = [each.cost for each in self.purchases if each.cost is not None]
        return sum(costs) if len(costs) == len(self.purchases) else None


def scenario_keys() -> Mapping[str, Any]:
    call = current_call()
    return {} if call.scenario is None else call.study._scenario(call.scenario)


def without_scenario_edits(options: Mapping[str, Any]) -> dict[str, Any]:
    editor, own = options["edits"], current_call().study._options.get("edits", ())
    return {**options, "edits": replace(editor, edits=editor.edits[: len(own)])}


def purchases(before: Network, after: Network, options: Mapping[str, Any]) -> Iterator[Purchase]:
    if before.below and after.below:
        yield from purchases(before.below, after.below, {})
    old, was_absent = {link.id: link for link in before.links}, absent_links(before)
    absent = absent_links(after)
    for link in after.links:
        if link.candidate or link.id in absent:
            continue
        was = old.get(link.id)
        if was is None or was.candidate or was_absent.get(link.id) == "planned":
            yield Purchase(link.id, link.cost)
        if was is None:
            continue
        if (added := _difference(link.get("capacity"), was.get("capacity"))) > 0:
            words = f"a capacity of {link.get('capacity')} on {link.id}"
            yield Purchase(words, _cost_of_modules(link, added, options))
        if set(spans_of(link)) != set(spans_of(was)):
            # A link that listed no spans may only have had its way written down.
            cost = options.get("reroute") if spans_of(was) else None
            yield Purchase(f"a way for {link.id}", cost)


def _cost_of_modules(link: Link, added: float, options: Mapping[str, Any]) -> float | None:
    """None unless the capacity that was added is a whole number of the modules on offer."""
    usual_size, usual_cost = options.get("module") or (None, None)
    size, cost = link.get("module_capacity"), link.get("module_cost")
    if size is None and usual_size is not None:
        size = stated_value(usual_size, COLUMNS["links"]["module_capacity"])
    cost = usual_cost if cost is None else cost
    if cost is None or not (each := _amount(size)):
        return None
    count = round(added / each, 9)
    return count * float(cost) if count.is_integer() else None


def _difference(new: Stated, old: Stated) -> float:
    more, less = _amount(new), _amount(old)
    return 0.0 if more is None or less is None else more - less


def _amount(stated: Stated) -> float | None:
    """Bit rates are in bits a second."""
    if (found := number_and_unit(stated)) is None:
        return None
    number, unit = found
    return number * BITS_IN[unit] if unit else number
