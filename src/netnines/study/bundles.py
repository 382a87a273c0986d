"""Links that are one next hop, and that are all down while fewer than ``min_links`` are up."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from netnines.model.errors import InputError, counted, some
from netnines.model.failure import PERFECT, Failure, FailureData
from netnines.model.names import made_distinct
from netnines.model.network import Group, Link, Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.system import Study, System
from netnines.model.text import Words, fix
from netnines.study.elements.riders import NEVER_FAILS
from netnines.study.what_if.down import newly_apart

_MOST_MEMBERS_LISTED = 8
_MOST_SETS = 2000
_SWITCHING_COLUMNS = ("standby", "breaker", "disconnector")
_OR_IGNORE = ", or ignore the minimum with " + fix(column={"min_links": ""})


class LinkBundle(NamedTuple):
    """``members`` are positions among the links. Directed links make a bundle each way."""

    name: str
    members: list[int]
    min_links: int

    def refused(self, cause: Words, remedy: Words, network: Network) -> InputError:
        """For a question that cannot count its ``min_links``."""
        return InputError(
            f"bundle {self.name} has min_links {self.min_links}, " + cause,
            remedy + _OR_IGNORE,
            network.file,
            network.links[self.members[0]].line,
            code="min-links-not-counted",
        )


def bundles_of(network: Network, whole: Network, only_with_minimum: bool) -> list[LinkBundle]:
    """``whole`` also has the members that are left out, one of which may state the minimum."""
    minimum = _minimums([*whole.links, *network.links], network.file)
    if only_with_minimum and not any(count > 1 for count in minimum.values()):
        return []
    found: dict[tuple[str, str | None], LinkBundle] = {}
    first: dict[str, Link] = {}
    for position, link in enumerate(network.links):
        name = link.get("bundle") if link.extra else None
        if name is None or (only_with_minimum and minimum.get(name, 1) == 1):
            continue
        other = first.setdefault(name, link)
        if {link.source, link.target} != {other.source, other.target}:
            raise unlike_members(link, other, "join other nodes", network.file)
        if link.directed != other.directed:
            raise unlike_members(link, other, "are not both directed", network.file)
        key = name, link.source if link.directed else None
        found.setdefault(key, LinkBundle(name, [], minimum.get(name, 1))).members.append(position)
    return list(found.values())


def unlike_members(link: Link, other: Link, how: str, file: str | None) -> InputError:
    return InputError(
        f"links {other.id} and {link.id} are both in bundle {link.get('bundle')}, but {how}",
        "A bundle is one next hop: make its members alike, or give each bundle a name of its own",
        file,
        link.line,
        code="unlike-bundle-members",
    )


def _minimums(links: Iterable[Link], file: str | None) -> dict[str, int]:
    found: dict[str, int] = {}
    for link in [each for each in links if each.extra]:
        if (stated := link.get("min_links")) is None:
            continue
        name, count = link.get("bundle"), max(int(stated), 1)  # routers write 0 for no minimum
        if stated != int(stated):
            fault, remedy = "which is no whole number", "Give the members that must be up"
        elif name is None and count > 1:
            fault, remedy = "but no bundle", "Name its bundle in a column 'bundle'"
        elif name is not None and found.setdefault(name, count) != count:
            fault, remedy = f"but another of bundle {name} has {found[name]}", "Make them agree"
        else:
            continue
        cause = f"link {link.id} has min_links {stated:g}, {fault}"
        raise InputError(cause, remedy, file, link.line)
    return found


def short_of_members(bundles: Sequence[LinkBundle], file: str | None) -> list[Remark]:
    if not (names := [each.name for each in bundles if len(each.members) < each.min_links]):
        return []
    said = f"Fewer members than min_links are in service in {counted(len(names), 'bundle')}, so "
    said += f"each is always down: {some(names)}. Check min_links, and which members are out."
    return [warning("bundle-always-down", said, file)]


def minimums_below(lower: Network) -> list[Remark]:
    """A link rides the spans that it lists, whatever becomes of the rest of their bundle."""
    spans = [each for each in lower.links if each.extra and (each.get("min_links") or 0) > 1]
    if not spans:
        return []
    said = f"The min_links of {some([each.id for each in spans], 3)} is not counted in the layer "
    said += "below: a link fails only with the spans that it rides, so outages come out too few. "
    said += "List each such bundle as one span, with its own failure data."
    return [warning("min-links-not-counted", said, lower.file, spans[0].line)]


def with_minimums_counted(
    study: Study, bundles: Sequence[LinkBundle], remarks: list[Remark]
) -> Study:
    """Each member becomes a shared risk, and each set of enough members a link that needs them.

    So every method counts the bundles exactly, whatever else their members share. A bundle of
    many members becomes one link instead, if its members have the same shared risks.
    """
    network, system = study.network, study.system
    merged = [each for each in bundles if _can_merge(each, network)]
    spelt_out = [each for each in bundles if each not in merged]
    _require_countable(bundles, spelt_out, network)
    members = [position for each in spelt_out for position in each.members]
    names = made_distinct((network.links[at].id for at in members), [g.id for g in network.groups])
    risk_of = dict(zip(members, names, strict=True))
    in_bundles = {position for each in bundles for position in each.members}
    links = [
        (link, system.failures[at]) for at, link in enumerate(network.links) if at not in in_bundles
    ]
    for bundle in merged:
        failure = at_least(bundle.min_links, [system.failures[at] for at in bundle.members])
        stated = FailureData(failure.up, failure.down, failure.rate)
        name = f"{bundle.name} ({bundle.min_links} of {len(bundle.members)})"
        links.append((_link_like(network.links[bundle.members[0]], name, stated), failure))
    links += [
        (_link_needing(bundle.name, [(network.links[at], risk_of[at]) for at in chosen]), PERFECT)
        for bundle in spelt_out
        for chosen in combinations(bundle.members, bundle.min_links)
    ]
    risks = [Group(risk_of[at], network.links[at].failure) for at in members]
    changed = replace(
        network, links=tuple(link for link, _ in links), groups=(*network.groups, *risks)
    )
    failures = [
        *(failure for _, failure in links),
        *system.failures[system.link_count :],
        *(system.failures[at] for at in members),
    ]
    said = "A bundle is down while fewer than its min_links are up."
    if spelt_out:
        said += f" The members of {some([each.name for each in spelt_out])} are listed as shared "
        said += "risks, and each set of enough members as a link."
    if merged:
        said += f" Each of {some([each.name for each in merged])} is listed as one link, whose "
        said += "outages vary in length as single repairs do."
    remarks.append(assumption("min-links", said, bundle=bundles[0].name, member_risks=names))
    remarks += short_of_members(bundles, network.file)
    terminals = [network.nodes[node].id for node in system.terminals]
    counted_system = System.of(changed, failures, terminals)
    is_parted = study.is_parted or bool(study.down and newly_apart(system, counted_system))
    return replace(study, network=changed, system=counted_system, is_parted=is_parted)


def _can_merge(bundle: LinkBundle, network: Network) -> bool:
    risks = {frozenset(network.links[at].groups) for at in bundle.members}
    count = len(bundle.members)
    return len(risks) == 1 and count > _MOST_MEMBERS_LISTED and count > bundle.min_links


def member_risks(study: Study) -> set[str]:
    """The names of the shared risks that stand for members of bundles."""
    return {name for each in study.remarks for name in each._about.get("member_risks", ())}


def refuse_minimums(study: Study, question: str) -> None:
    """For a question about the links as they are listed, which those of such a study are not."""
    for remark in study.remarks:
        if name := remark._about.get("bundle"):
            cause = f"bundle {name} has min_links, which {question} does not count"
            remedy = "List the bundle as one link" + _OR_IGNORE
            raise InputError(cause, remedy, study.network.file, code="min-links-not-counted")


def _link_needing(bundle: str, members: Sequence[tuple[Link, str]]) -> Link:
    """``members`` has each link with the name of the risk that stands for it."""
    groups = [name for link, risk in members for name in (risk, *link.groups)]
    name = f"{bundle} ({' + '.join(link.id for link, _ in members)})"
    return replace(
        _link_like(members[0][0], name, NEVER_FAILS), groups=tuple(dict.fromkeys(groups))
    )


def _link_like(member: Link, name: str, failure: FailureData) -> Link:
    extra = tuple(pair for pair in member.extra if pair[0] not in ("bundle", "min_links"))
    return replace(member, id=name, failure=failure, extra=extra)


def _require_countable(
    bundles: Sequence[LinkBundle], spelt_out: Sequence[LinkBundle], network: Network
) -> None:
    if any(value for e in network.links for name, value in e.extra if name in _SWITCHING_COLUMNS):
        remedy = "List the bundle as one link"
        raise bundles[0].refused("which is not counted beside switching", remedy, network)
    for bundle in bundles:
        if any(network.links[at].candidate for at in bundle.members):
            cause = "which is not counted for a member that is a candidate"
            raise bundle.refused(cause, "Make it a link that exists", network)
    for bundle in spelt_out:
        if (count := math.comb(len(bundle.members), bundle.min_links)) > _MOST_SETS:
            cause = f"and its members can meet that in {count:,} ways, which is too many"
            raise bundle.refused(cause, "List it as one link with its own availability", network)


def at_least(count: int, failures: Sequence[Failure]) -> Failure:
    """Up while so many are. It goes down when one fails while just so many are up."""
    chances = _chances_of_count_up(failures)
    up, down = sum(chances[count:]), sum(chances[:count])
    frequency = 0.0
    for at, each in enumerate(failures):
        if each.frequency is None:
            return Failure(up, down)
        rest = _chances_of_count_up([*failures[:at], *failures[at + 1 :]])
        frequency += each.frequency * rest[count - 1]
    return Failure(up, down, frequency / up if up else 0.0)


def _chances_of_count_up(failures: Sequence[Failure]) -> list[float]:
    chances = [1.0]
    for up, down, _ in failures:
        pairs = zip([*chances, 0.0], [0.0, *chances], strict=True)
        chances = [same * down + one_less * up for same, one_less in pairs]
    return chances
