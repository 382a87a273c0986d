"""The two sides of a comparison. Each has its own study, and the keywords are for both."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from netnines.formats.tabular.settings import column_entries
from netnines.model.errors import InputError
from netnines.model.network import Network
from netnines.model.options.declaration import checked, declared, options_for
from netnines.model.options.shared import ReadingOptions
from netnines.model.options.what_if import WhatIfOptions
from netnines.model.remarks import assumption
from netnines.model.text import Mention, option
from netnines.services.choice import read_inputs, service_for, service_name
from netnines.services.service import Service
from netnines.study.elements.failure_data import overridden
from netnines.study.record.call import Call
from netnines.study.record.study import is_study, opened
from netnines.study.what_if.factors import Factors

_OWN_TABLES = {f"new_{name}": name for name in ("links", "nodes", "groups", "over")}
CHANGES = (*declared(WhatIfOptions), "edits")
_AFTER_ALONE = (*CHANGES, *_OWN_TABLES, "new")


@dataclass(frozen=True)
class Side:
    """A network that has been read, with the options for ``service_for``."""

    call: Call
    network: Network
    asked: dict[str, Any]
    lacking: tuple[InputError, ...] = ()
    """The refusals of the named columns that its files do not have."""

    @classmethod
    def of(cls, call: Call, may_lack_columns: bool = False) -> "Side":
        keywords = call.keywords()
        options, lacking = checked(keywords, call.function), []
        while True:
            try:
                network, asked = read_inputs(keywords.get("network"), options, "compare")
                break
            except InputError as error:
                entries = column_entries(options.get("column"))
                found = [each for each in entries if not _is_about(error, each)]
                if not may_lack_columns or found == entries:
                    raise
                options["column"] = found
                lacking.append(error)
        # A study's own what-ifs are part of its side, like those that a network was read with.
        own = overridden(network.options, options_for(WhatIfOptions, options))
        said = [
            assumption("column-on-one-side", error._cause + " here.", error.file)
            for error in lacking
        ]
        network = replace(network, options=own, remarks=(*network.remarks, *said))
        return cls(call, network, asked, tuple(lacking))

    def service(self, what_ifs: Mapping[str, Any]) -> tuple[Service, Factors]:
        """With these on top of its own."""
        own, more = Factors.of(self.network.options), Factors.of(what_ifs)
        factors = Factors(own.failure * more.failure, own.repair * more.repair)
        on_top: dict[str, Any] = {
            name: [*overridden({name: ()}, self.network.options)[name], *what_ifs.get(name, ())]
            for name in ("down", "add")
        }
        on_top |= {"failure_factor": factors.failure, "repair_factor": factors.repair}
        with self.call.placing_names():
            return service_for(self.network, self.asked | on_top, counts_devices=True), factors


def has_second_side(call: Call) -> bool:
    given = (call.given.get(name) for name in _AFTER_ALONE)
    is_changed = any(each is not None and not _is_empty(each) for each in given)
    return is_changed or call.scenario is not None or "old" in call.given


def both_sides(call: Call) -> tuple[Side, Side]:
    old, new = _calls(call)
    if old is new:
        return (side := Side.of(old)), side
    sources = [each.keys.get("network") for each in (old, new)]
    is_read = [isinstance(each, Network) for each in sources]
    sides = []
    for each, is_network in zip((old, new), is_read, strict=True):
        if is_network and not all(is_read):  # the options for reading are for the other
            idle = declared(ReadingOptions).keys() - {"over", "edits"}
            given = {name: value for name, value in each.given.items() if name not in idle}
            each = replace(each, study=each.study.with_options(**dict.fromkeys(idle)), given=given)
        sides.append(Side.of(each, may_lack_columns=True))
    if any(is_read) and not all(is_read):
        at = is_read.index(True)
        sides[at] = replace(sides[at], asked=sides[1 - at].asked)
    before, after = sides
    for error in after.lacking:
        if any(is_read) or error.cause in (each.cause for each in before.lacking):
            raise error
    if any(is_read) and before.lacking:
        raise before.lacking[0]
    require_one_service(before, after)
    return before, after


def require_one_service(before: Side, after: Side) -> None:
    was, now = service_name(before.asked), service_name(after.asked)
    if was != now:
        cause = f"the figures before are for the service {was}, and those after for {now}"
        remedy = "Give both the same inputs, or compare them for one with "
        raise InputError(cause, remedy + option("service"), code="two-services")


def _calls(call: Call) -> tuple[Call, Call]:
    """A file beside a study takes the study's options, but not its edits or its what-ifs."""
    given = dict(call.given)
    shared = {name: given[name] for name in given.keys() - {*_AFTER_ALONE, "old"}}
    own = {_OWN_TABLES[name]: given[name] for name in given.keys() & _OWN_TABLES}
    own |= {"edits": given["edits"]} if "edits" in given else {}
    old, new = replace(call, scenario=None, given=shared), replace(call, given=shared | own)
    unchanged = call.study.with_options(**dict.fromkeys(CHANGES))
    if "new" in given:
        new = replace(new, study=unchanged, given={**new.given, "network": given["new"]})
    elif is_study(source := given.get("old")):
        old = replace(old, study=opened(source))
    elif source is not None:
        old = replace(old, study=unchanged, given=shared | {"network": source})
    elif not own and call.scenario is None:
        return old, old
    return old, new


def _is_empty(value: object) -> bool:
    return isinstance(value, list | tuple) and not value


def _is_about(error: InputError, entry: str) -> bool:
    """Whether it refuses this entry of ``column``, as naming a header that no table has."""
    header = entry.partition("=")[2].strip()
    mentions = (each for each in error._cause.parts if isinstance(each, Mention))
    named = (each.keywords.get("column") for each in mentions)
    return error.code == "no-such-column" and any(
        isinstance(each, Mapping) and header in each.values() for each in named
    )
