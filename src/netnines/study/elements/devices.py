"""The steps that count batteries, and breakers, disconnectors and standby links."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from netnines.model.columns import DEVICE_COLUMNS
from netnines.model.errors import InputError, counted, some
from netnines.model.network import Network
from netnines.model.options.shared import DEFAULT_MOMENTARY_MINUTES, DEFAULT_SWITCH_HOURS
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.system import AT_ONCE, Battery, Devices, Standby, Study
from netnines.model.text import aside, fix, option

_ROUNDING = 1e-9  # so that 5 minutes, given in hours, are within 5 minutes


def _batteries_of(network: Network) -> dict[int, float]:
    """By element, the hours for which its failure has no effect."""
    numbered = enumerate([*network.nodes, *network.groups], len(network.links))
    return {n: hours for n, each in numbered if (hours := dict(each.extra).get("battery_hours"))}


def with_batteries(study: Study, remarks: list[Remark]) -> Study:
    """A battery hides the failures that end before it is flat, and the start of the rest."""
    batteries, failures = _batteries_of(study.network), study.system.failures
    _require_rates(study, batteries, "a battery hides only the failures that are short")
    changes = {
        element: failures[element].behind_battery(hours)
        for element, hours in batteries.items()
        if failures[element].frequency
    }
    if changes:
        said = f"At {counted(len(changes), 'element')} with a battery, a failure counts only once "
        said += "that is flat. It is full at each failure, and, except in sla, repair times are "
        said += "exponential."
        remarks.append(assumption("batteries", said, study.network.file))
    if idle := [study.element_ids[each] for each in batteries if not failures[each].down]:
        said = (
            f"The battery of {some(idle, 3)} changes nothing: it bridges only that element's own "
        )
        said += (
            "failures, and there are none. Put battery_hours beside the failure data of the power."
        )
        remarks.append(warning("battery-without-failures", said, study.network.file))
    kept = {element: Battery(batteries[element], failures[element]) for element in changes}
    return replace(study, system=study.system.with_failures(changes), batteries=kept)


def not_counted(columns: Collection[str], where: str, file: str | None) -> Remark:
    """For whatever takes the study's system as it is."""
    named = [name for name in DEVICE_COLUMNS if name in columns]
    said = (
        f"Switching ({', '.join(named)}) is not counted {where}: every link is taken as live, and "
        "no fault spreads, so outages come out too few. It is counted for connectivity and "
        "customers by analyze, sites, weakpoints, compare, design, sla and fit."
    )
    return warning("switching-not-counted", said, file)


def none_stated(columns: Sequence[str], file: str | None) -> Remark:
    """For columns that describe devices, in a network that has none."""
    said = (
        f"No link is a standby or has a disconnector, so nothing uses {' or '.join(columns)}, "
        "and every backup takes over at once. Put yes in a column standby for a cold backup."
    )
    return warning("switching-without-devices", said, file)


def refuse_in_bundles(network: Network, faults_spread: bool) -> None:
    """The members of a bundle with a minimum are no links of the study, and hold no devices."""
    with_minimum = {
        link.get("bundle") for link in network.links if (link.get("min_links") or 0) > 1
    }
    for link in network.links:
        if link.get("bundle") in with_minimum and (faults_spread or link.get("standby")):
            cause = (
                f"switching is not counted with min_links, which bundle {link.get('bundle')!r} has"
            )
            raise InputError(cause, "List the bundle as one link", network.file, link.line)


def with_devices(
    study: Study, faults_spread: bool, options: Mapping[str, Any], remarks: list[Remark]
) -> Study:
    network, system = study.network, study.system
    _require_rates(study, range(len(system.failures)), "switching depends on how often faults come")
    if faults_spread and (arcs := sum(system.directed)):
        cause = f"the network has breakers or disconnectors, and {counted(arcs, 'directed link')}"
        remedy = "A fault spreads both ways, so give " + fix(undirected=True)
        raise InputError(cause, remedy, network.file, code="directed-with-breakers")
    usual = _given(options, "switch_hours", DEFAULT_SWITCH_HOURS)
    opening, standby, stated, untimed, idle = {}, {}, {}, 0, []
    for number, link in enumerate(network.links):
        if not link.extra:
            continue
        cells, ends = dict(link.extra), system.ends[number]
        hours = cells.get("switch_hours", usual)
        for name, time in (("disconnector", hours), ("breaker", AT_ONCE)):
            for node in _at(cells.get(name), ends):
                opening[number, node] = time
        if cells.get("standby"):
            standby[number] = Standby(hours, cells.get("switch_success", 1.0))
        elif cells.get("switch_success", 1.0) < 1:
            idle.append(link.id)
        if "switch_hours" in cells:
            stated[number] = hours
        elif cells.get("standby") or cells.get("disconnector"):
            untimed += 1
    if untimed:
        said = f"Switching takes {usual:g} h at {counted(untimed, 'link')} with no switch_hours"
        remarks.append(assumption("default-switch-time", said + aside("switch_hours")))
    if idle:
        said = f"The switch_success of {some(idle, 3)} is not used: it is for standby links, and "
        said += "breakers and disconnectors never fail. Leave it blank there."
        remarks.append(warning("switch-success-not-used", said, network.file))
    minutes = _given(options, "momentary_minutes", DEFAULT_MOMENTARY_MINUTES)
    said = "What switching restores is counted one fault at a time, and is no outage if it takes "
    words = said + f"at most {minutes:g} minutes (" + option("momentary_minutes") + "). "
    words += "A wait lasts the whole switching time, or the mean repair time if that is less. "
    limits = "A standby link carries any load"
    limits += ", and breakers and disconnectors never fail." if faults_spread else "."
    remarks.append(assumption("one-fault-at-a-time", words + limits))
    momentary = minutes / 60 * (1 + _ROUNDING)
    devices = Devices(opening, standby, faults_spread, usual, stated, momentary)
    return replace(study, devices=devices)


def _given(options: Mapping[str, Any], keyword: str, default: float) -> float:
    return default if options.get(keyword) is None else float(options[keyword])


def _at(end: str | None, ends: tuple[int, int]) -> Sequence[int]:
    if end is None:
        return ()
    return {"source": ends[:1], "target": ends[1:], "both": ends}[end]


def _require_rates(study: Study, elements: Collection[int], why: str) -> None:
    failures = study.system.failures
    if bare := [e for e in elements if failures[e].rate is None and failures[e].frequency is None]:
        ids, links = study.element_ids, study.network.links
        raise InputError(
            f"there is no failure rate for {counted(len(bare), 'element')} "
            f"({some([ids[each] for each in bare], 3)}), and {why}",
            "Give " + option("repair_hours") + ", or a column mttr_hours",
            study.network.file,
            links[bare[0]].line if bare[0] < len(links) else None,
            code="no-repair-time",
        )
