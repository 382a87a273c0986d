"""The state of an event, checked and put in numbers."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from netnines.model.errors import InputError, counted, nearest, some
from netnines.model.network import Link, Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.system import Study
from netnines.model.text import fix, option
from netnines.planning.spares._spares import Simulator
from netnines.study.customers import stated_customers
from netnines.study.elements.riders import rides


@dataclass(frozen=True)
class Situation:
    """Links are numbered fastest-failing first. ``spares`` counts those that can still move."""

    node_count: int
    ends: Sequence[tuple[int, int]]
    rates: Sequence[float]
    terminals: Sequence[int]
    by_name: Sequence[int]
    spares: int
    failed: Sequence[int] = ()
    fixed: Sequence[int] = ()

    @property
    def live_count(self) -> int:
        """How many links can still fail."""
        settled = {*self.failed, *self.fixed}
        return sum(rate > 0 and link not in settled for link, rate in enumerate(self.rates))

    def simulator(self) -> Simulator:
        network = self.node_count, self.ends, self.rates, self.terminals, self.by_name
        return Simulator(*network, self.failed, self.fixed, self.spares)


def situation_of(
    study: Study, count: int | None, failed: object, fixed: object
) -> tuple[Situation, list[Link], list[Remark]]:
    """The situation, the links in its order, and what there is to say."""
    network, system = study.network, study.system
    remarks = [*study.remarks, *_what_is_ignored(study)]
    fixed_links = _find_links(network, fixed, "fixed")
    never_up = {link for link in range(system.link_count) if system.failures[link].up == 0}
    failed_links = (_find_links(network, failed, "failed") | never_up) - fixed_links
    if never_up:
        names = some([network.links[link].id for link in sorted(never_up)])
        said = f"Links that are never up count as failed already: {names}."
        remarks.append(assumption("failed-already", said))

    rates = _rates(study, failed_links | fixed_links)
    # Ties go by name, so that the order of the file changes nothing.
    order = sorted(range(len(rates)), key=lambda link: (-rates[link], network.links[link].id))
    links = [network.links[link] for link in order]
    situation = Situation(
        node_count=system.node_count,
        ends=[system.ends[link] for link in order],
        rates=[rates[link] for link in order],
        terminals=system.terminals,
        by_name=sorted(range(len(links)), key=lambda number: links[number].id),
        spares=_movable(count, len(fixed_links), len(rates), remarks),
        failed=[number for number, link in enumerate(order) if link in failed_links],
        fixed=[number for number, link in enumerate(order) if link in fixed_links],
    )
    _refuse_disconnected(situation, study)
    return situation, links, remarks


def _what_is_ignored(study: Study) -> Iterable[Remark]:
    system = study.system
    if any(system.directed):
        link = study.network.links[system.directed.index(True)]
        raise InputError(
            f"link {link.id!r} is directed, and spares are planned for two-way links only",
            "Add " + fix(undirected=True),
            study.network.file,
            link.line,
            code="directed-links",
        )
    yield assumption(
        "no-repairs",
        "Links fail one at a time, each at its own rate, and are not repaired; a repair time only "
        "turns a probability into a rate. Spares never fail.",
    )
    if any(stated_customers(study.network)):
        said = "The customers column is not used: spares keep the terminals connected, and the "
        yield assumption("unused-customers", said + "smallest site counts as much as the largest.")
    riders = [link for link in study.network.links if rides(link)]
    if any(failure.down > 0 for failure in system.failures[system.link_count :]):
        said = "Nodes and shared-risk groups do not fail here: their failure data is ignored"
        if riders:
            said += ", but for the risks of a link that rides spans, whose rates add to its own"
        yield assumption("only-links-fail", f"{said}.")
    members = Counter(name for link in riders for name in link.groups)
    if shared := [name for name, count in members.items() if count > 1]:
        yield warning(
            "shared-spans-fail-apart",
            f"Links that share a span ({some(shared, 3)}) fail one at a time here, though one cut "
            "takes them down together. To plan for the cuts, run spares on the layer below.",
        )


def _rates(study: Study, settled: set[int]) -> list[float]:
    system = study.system
    failures = []
    for number, link in enumerate(study.network.links):
        spans = system.groups_of[number] if rides(link) else ()
        failures.append([system.failures[each] for each in (number, *spans)])
    unknown = [
        study.network.links[link]
        for link, causes in enumerate(failures)
        if any(each.rate is None and each.down > 0 for each in causes) and link not in settled
    ]
    if unknown:
        raise InputError(
            f"no failure rate is known for {counted(len(unknown), 'link')} "
            f"({some([link.id for link in unknown])}): a probability does not say how often",
            "Give mtbf_hours, failures_per_year or fit, "
            "or add " + option("repair_hours") + " to derive the rates",
            study.network.file,
            unknown[0].line,
        )
    return [sum(each.rate or 0.0 for each in causes) for causes in failures]


def _movable(count: int | None, fixed: int, link_count: int, remarks: list[Remark]) -> int:
    if count is None:
        remarks.append(assumption("one-spare", "One spare can be moved (" + option("count") + ")."))
        return 1
    if count < fixed:
        raise InputError(
            option("count")
            + f" is {count}, but "
            + option("fixed")
            + f" names {counted(fixed, 'link')}",
            "Count every spare, the fixed ones included",
        )
    if count > link_count:
        said = f"Spares beyond one a link ({link_count:,}) are left out."
        remarks.append(assumption("spares-left-out", said))
    return min(count, link_count) - fixed


def _find_links(network: Network, names: object, keyword: str) -> set[int]:
    """Links by id or, where that is no id, as 'one end-other end' either way round."""
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = [] if names is None else [names]
    by_id = {link.id: number for number, link in enumerate(network.links)}
    found = set()
    for name in map(str, names):
        matches = [by_id[name]] if name in by_id else _links_between(network, name)
        if not matches:
            cause = option(keyword) + f" names {name!r}, which is not a link"
            raise InputError(cause, nearest(name, by_id), network.file)
        if len(matches) > 1:
            ids = some([repr(network.links[link].id) for link in matches])
            cause = option(keyword) + f" names {name!r}, which fits {len(matches)} links"
            raise InputError(cause, f"Use one of {ids}", network.file)
        found.add(matches[0])
    return found


def _links_between(network: Network, name: str) -> list[int]:
    return [
        number
        for number, link in enumerate(network.links)
        if name in (f"{link.source}-{link.target}", f"{link.target}-{link.source}")
    ]


def _refuse_disconnected(situation: Situation, study: Study) -> None:
    network = study.network
    names = [network.nodes[node].id for node in situation.simulator().cut_off()]
    if not names:
        return
    terminals = option("terminals")
    remedy = "Name the sites that matter with " + terminals
    if len(study.system.terminals) == study.system.node_count:
        remedy += ", or add " + option("largest_part", True)
    if study.is_parted or any(kind == "node" for kind, _ in study.down):
        remedy = "Name the sites that still matter with " + terminals + ", or take less out with "
        remedy += option("down") + ": no spare goes where a link is down"
    elif situation.failed:
        remedy = "Give " + option("fixed") + " in place of " + option("failed")
        remedy += " for a link that a spare has replaced, or name the sites that still matter with "
        remedy += terminals
    cause = f"the network is already disconnected: no route is left to {some(names)}"
    raise InputError(cause, remedy, network.file)
