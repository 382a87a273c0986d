"""What a study's scenario builds, so that the page does not advise spending that money again."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from netnines.model.edits import Edit
from netnines.model.network import Link, Network
from netnines.study.edits.apply import layer_with
from netnines.study.elements.index import ElementIndex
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


def purchases(network: Network) -> list[Purchase]:
    """Of the scenario, whose edits the network has."""
    edits = map(Edit.of, scenario_keys().get("edits", ()))
    return [found for edit in edits if (found := _purchase(edit, network))]


def _purchase(edit: Edit, network: Network) -> Purchase | None:
    cells = edit.cells
    if edit.has_ends and "amount" not in cells:
        cost = cells.get("cost")
        words = "a link from {} to {}".format(*edit.subject)
        return Purchase(words, cost if isinstance(cost, int | float) else None)
    layer = layer_with(network.below if edit.below else network, edit.subject)
    if edit.action != "change" or layer is None:
        return None
    index = ElementIndex(layer)
    named = [index.elements[each] for each in index.matching(str(edit.subject))]
    if not (link := next((each for each in named if isinstance(each, Link)), None)):
        return None
    if "capacity" in cells:  # a link's own cost is not that of its modules
        return Purchase(f"capacity {cells['capacity']} on {link.id}", None)
    if cells.get("status") == "live" or cells.get("candidate") is False:
        return Purchase(link.id, link.cost)
    return Purchase(f"other spans for {link.id}", None) if "spans" in cells else None
