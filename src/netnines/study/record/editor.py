"""A study's edits, applied to its network as soon as that is read."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, replace
from typing import Any

from netnines.model.edits import Edit
from netnines.model.errors import InputError, some
from netnines.model.network import Network
from netnines.model.options.keywords import as_stored
from netnines.model.remarks import Remark, what_if
from netnines.study.edits import apply, demands
from netnines.study.record.keys import key_option
from netnines.study.what_if.added import check_ends

_MOST_NAMED = 10


@dataclass(frozen=True)
class Editor:
    """What the functions get as ``edits``. ``keys`` are all of the study's."""

    edits: Sequence[tuple[Any, Callable[[], AbstractContextManager[None]]]]
    """Each as it was stated, with the block in which its errors get their line."""
    keys: Mapping[str, Any]

    def __call__(self, network: Network) -> Network:
        if self.keys.get("undirected"):  # two arcs are then edited as one link
            network = replace(network, options={**network.options, "undirected": True})
        remarks: list[Remark] = []
        words, given = [], network._given
        for stated, placing in self.edits:
            with placing():
                edit = Edit.of(stated)
                words.append(edit.words)
                network = self._applied(network, edit, remarks)
        if words:
            remarks.append(what_if("edited", f"Edited: {some(words, _MOST_NAMED)}."))
        return replace(network, remarks=(*network.remarks, *remarks), _given=given)

    def _applied(self, network: Network, edit: Edit, remarks: list[Remark]) -> Network:
        if edit.action != "add" and not apply.layer_with(network, edit.subject):
            with suppress(InputError):
                if str(edit.subject) in demands.demand_ids(self._demands(network)):
                    edit = edit._replace(subject=f"{demands.PREFIX}{edit.subject}")
        if demands.is_of_demand(edit):
            network = apply.edited(network, edit)
            if self.keys.get("demands") is not None:  # so that a fault in it gets its line
                self._demands(network)
            return network
        if edit.has_ends and (layer := network.below if edit.below else network):
            check_ends(layer, edit.subject, remarks, "the edit")
        return apply.edited(network, edit)

    def _demands(self, network: Network) -> Sequence[Any]:
        from netnines.study.traffic.demands import read_demands

        keys = {**self.keys, "column": as_stored(key_option("column"), self.keys.get("column", []))}
        return read_demands(network, keys.get("demands"), keys, [])[0]
