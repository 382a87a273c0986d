"""Stretches that several links share, as shared risks."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise, tee
from typing import NamedTuple

from netnines.formats.maps.alongside import Run, runs
from netnines.formats.maps.nearby import CrowdedError, Segments
from netnines.formats.maps.sphere import Lines
from netnines.model.bulk import column_of
from netnines.model.columns import RATE_COLUMNS
from netnines.model.earth import distance_text, place_text
from netnines.model.errors import counted
from netnines.model.failure import FailureData
from netnines.model.names import made_distinct
from netnines.model.network import Group, Link, Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import Text, fix, option

_USUAL_METRES = 20
_WORTH_A_WARNING_METRES = 300
_NEARLY_ALL = 0.9
_SHORTEST_METRES = 0.05
_TOO_CROWDED = (
    "So many lines lie on each other that shared trenches were not looked for. If the links fail "
    "independently, give " + fix(trench_metres=0) + "."
)


class _Stretch(NamedTuple):
    """A part of one line, and all the lines that lie in it."""

    start: float
    end: float
    members: frozenset[int]


def with_trenches(network: Network, metres: float | None, snap: float) -> Network:
    """Without a distance, only a warning where links run together."""
    links = [link for link in network.links if link.route is not None]
    if len(links) < 2 or metres == 0:
        return network
    if any(link.extra and link.get("shared_km") for link in links):
        said = "The file has its trenches already, so " + option("trench_metres") + " was not used."
        return _saying(network, warning("unused-option", said, network.file)) if metres else network
    lines = Lines([link.route for link in links])
    found = runs(Segments(lines), metres or _USUAL_METRES)
    if metres is None:
        try:
            together = _warning(found, network, links, lines)
        except CrowdedError:
            together = warning("shared-trench", _TOO_CROWDED, network.file)
        return _saying(network, together) if together else network
    beside = [
        run
        for run in chain.from_iterable(found)
        if not _only_meet(run, links, metres) and not _overshoots(run, links, lines, snap)
    ]
    stretches = sorted(_stretches(beside, metres), key=lambda each: each[1].start - each[1].end)
    return _with_groups(network, links, lines, stretches, metres)


def _saying(network: Network, *remarks: Remark) -> Network:
    return replace(network, remarks=(*network.remarks, *remarks))


def _warning(
    found: Iterable[list[Run]], network: Network, links: Sequence[Link], lines: Lines
) -> Remark | None:
    """Warn about live links that share a trench.

    If there are none, warn about planned ones, in the studies that count them.
    """
    nodes = {node.id: node.get("status") for node in network.nodes if node.extra}
    stated = [(x.get("status"), nodes.get(x.source), nodes.get(x.target)) for x in links]
    possible = ["out" not in each for each in stated]
    live = ["out" not in each and "planned" not in each for each in stated]
    has_both = any(live) and live != possible
    found, again = tee(found) if has_both else (found, ())
    if first := _first_run(found, links, lines, live if has_both else possible):
        return warning("shared-trench", first[0], network.file)
    if first := _first_run(again, links, lines, possible):
        return warning("shared-trench", first[0], network.file, if_counted=first[1])
    return None


def _first_run(
    found: Iterable[list[Run]], links: Sequence[Link], lines: Lines, counts: Sequence[bool]
) -> tuple[Text, tuple[str, str]] | None:
    """The words and the links for a long run, or for short ones that add up, as between poles."""
    lengths, together = lines.metres.tolist(), 0.0
    for some in found:
        for run in sorted(some, key=lambda run: run.start - run.end):
            one, other, metres = links[run.other], links[run.line], run.end - run.start
            shorter, longer = sorted((lengths[run.line], lengths[run.other]))
            if metres < min(_WORTH_A_WARNING_METRES, _NEARLY_ALL * shorter):
                continue
            if not (counts[run.line] and counts[run.other]) or {*one.groups} & {*other.groups}:
                continue
            same_ends = {one.source, one.target} == {other.source, other.target}
            is_twice = same_ends and metres > _NEARLY_ALL * longer
            together += metres if metres > _USUAL_METRES else 0
            if is_twice or together >= _WORTH_A_WARNING_METRES:
                start = lines.stretch(run.line, run.start, run.end)[0]
                said = (
                    f"Some links run together, but fail independently here: {one.id} and "
                    f"{other.id} do for {distance_text(metres / 1000)} from "
                    f"{place_text(*start[::-1])}. If one cut would take both, give "
                ) + fix(trench_metres=_USUAL_METRES)
                said += "; if not, " + fix(trench_metres=0) + "."
                if is_twice and len({link.get("status") or "live" for link in (one, other)}) == 1:
                    said += " If it is one cable drawn twice, delete one."
                return said, (one.id, other.id)
    return None


def _only_meet(run: Run, links: Sequence[Link], metres: float) -> bool:
    """Links that come to one site are near each other there, whichever way they go."""
    one, other = links[run.line], links[run.other]
    is_short = run.end - run.start < metres
    return is_short and not {one.source, one.target}.isdisjoint((other.source, other.target))


def _overshoots(run: Run, links: Sequence[Link], lines: Lines, snap: float) -> bool:
    """Whether two links only overlap end to end, as they were drawn a little past their site."""
    if run.end - run.start > 2 * snap:
        return False
    one, other = links[run.line], links[run.other]
    ends = (
        (one.source, run.start, run.other_end, run.other_start),
        (one.target, lines.metres[run.line] - run.end, run.other_start, run.other_end),
    )
    for site, left, inner, outer in ends:
        rest = inner if inner < outer else lines.metres[run.other] - inner
        if max(left, rest) < 1 + (run.end - run.start) / 2:
            return site == (other.source if inner < outer else other.target)
    return False


def _stretches(found: Sequence[Run], metres: float) -> Iterator[tuple[int, _Stretch]]:
    """Each shared stretch once, on the first of its lines.

    From the last line to the first, each hands the parts that lie beside an earlier line over to
    that one, with all that it was handed itself. What cannot be handed on is a trench.
    """
    beside: dict[int, list[Run]] = defaultdict(list)
    for run in found:
        beside[run.line].append(run)
    handed: dict[int, list[_Stretch]] = defaultdict(list)
    for line in range(max(beside, default=-1), -1, -1):
        kept: list[_Stretch] = []
        passed: list[tuple[Run, _Stretch]] = []
        for stretch, earlier in _parts(line, beside.pop(line, []), handed.pop(line, [])):
            if not earlier:
                if len(stretch.members) > 1:
                    kept.append(stretch)
                continue
            taker = max(earlier, key=lambda run: run.other)
            _introduce(taker, earlier, stretch, beside[taker.other], metres)
            if passed and passed[-1][0] is taker and _goes_on(passed[-1][1], stretch):
                stretch = stretch._replace(start=passed.pop()[1].start)
            passed.append((taker, stretch))
        for taker, (start, end, members) in passed:
            start, end = sorted((taker.facing(start), taker.facing(end)))
            handed[taker.other].append(_Stretch(start, end, members))
        edges = {edge for _, stretch in passed for edge in stretch[:2]}
        for stretch in _without_slivers(kept, metres):
            gaps = (abs(edge - at) for edge in edges for at in stretch[:2])
            if stretch.end - stretch.start >= metres or all(gap >= 1 for gap in gaps):
                yield line, stretch


def _parts(
    line: int, beside: Sequence[Run], handed: Sequence[_Stretch]
) -> Iterator[tuple[_Stretch, list[Run]]]:
    """The line, cut wherever its company changes, and the runs that each part is in."""
    waiting: list[Run | _Stretch] = sorted([*beside, *handed], key=lambda each: -each.start)
    cuts = sorted({cut for each in waiting for cut in (each.start, each.end)})
    present: list[Run | _Stretch] = []
    for start, end in pairwise(cuts):
        while waiting and waiting[-1].start <= start:
            present.append(waiting.pop())
        present = [each for each in present if each.end > start]
        if present and end - start > _SHORTEST_METRES:
            guests = (each.members for each in present if isinstance(each, _Stretch))
            earlier = [each for each in present if isinstance(each, Run)]
            yield _Stretch(start, end, frozenset({line}.union(*guests))), earlier


def _introduce(
    taker: Run, earlier: Sequence[Run], stretch: _Stretch, known: list[Run], metres: float
) -> None:
    """Lines on both sides of this one are in its trench, even if they are not near each other."""
    places = sorted((taker.facing(at), at) for at in (stretch.start, stretch.end))
    (start, first), (end, last) = places
    if len(earlier) > 1 and end - start > metres:
        met = {run.other for run in known if run.start < start + metres and run.end > end - metres}
        known += [
            Run(taker.other, run.other, start, end, run.facing(first), run.facing(last))
            for run in earlier
            if run.other != taker.other and run.other not in met
        ]


def _goes_on(one: _Stretch, other: _Stretch) -> bool:
    return one.members == other.members and other.start - one.end < 1


def _without_slivers(stretches: Sequence[_Stretch], metres: float) -> list[_Stretch]:
    """Lines leave a trench at slightly different places; such a bit goes to its neighbour."""
    kept: list[_Stretch] = []
    for stretch in stretches:
        if kept and stretch.start - kept[-1].end < 1:
            short, long = sorted((kept[-1], stretch), key=lambda each: each.end - each.start)
            if short.members == long.members or short.end - short.start < metres:
                stretch = _Stretch(kept.pop().start, stretch.end, long.members)
        kept.append(stretch)
    return kept


def _with_groups(
    network: Network,
    links: Sequence[Link],
    lines: Lines,
    stretches: Sequence[tuple[int, _Stretch]],
    metres: float,
) -> Network:
    within = f"within {metres:g} m of each other (" + option("trench_metres") + ")"
    if not stretches:
        return _saying(
            network, assumption("trenches", "No links run " + within + ".", network.file)
        )
    taken = column_of([*network.groups, *network.links, *network.nodes], "id")
    names = made_distinct((f"trench {n + 1}" for n in range(len(stretches))), taken)
    groups: list[Group] = []
    lying_in: dict[int, list[Group]] = defaultdict(list)
    for name, (line, (start, end, members)) in zip(names, stretches, strict=True):
        km = (end - start) / 1000
        failure = _failure([links[member] for member in members], km)
        groups.append(Group(name, failure, (("length_km", km),), lines.stretch(line, start, end)))
        for member in members:
            lying_in[member].append(groups[-1])
    changed = {links[at].id: _lying_in(links[at], found) for at, found in lying_in.items()}
    total = distance_text(sum(stretch.end - stretch.start for _, stretch in stretches) / 1000)
    all_links = tuple(changed.get(link.id, link) for link in network.links)
    network = replace(network, links=all_links, groups=(*network.groups, *groups))
    said = "Links run " + within + f" for {total}, in {counted(len(groups), 'shared risk')}. "
    said += "Each fails by its length, which is taken off that of its links."
    if stated := sum(map(_has_own_data, changed.values())):
        said += f" The stated failure data of {counted(stated, 'link')} in trenches counts in "
        said += "full, beside the trenches'."
    return _saying(network, assumption("trenches", said, network.file))


def _rate_per_km(link: Link) -> float | None:
    if link.failure and link.length_km and any(name in RATE_COLUMNS for name, _ in link.per_km):
        return (link.failure.failures_per_hour or 0) / link.length_km
    return None


def _has_own_data(link: Link) -> bool:
    data = link.failure or FailureData()
    return (data.availability, data.failures_per_hour) != (None, None) and not _rate_per_km(link)


def _failure(members: Sequence[Link], km: float) -> FailureData | None:
    """The worst that its links state of a rate for each km, and of the time to repair."""
    rates = [rate * km for rate in map(_rate_per_km, members) if rate is not None]
    repairs = [each.failure.mttr_hours for each in members if each.failure]
    rate, repair = max(rates, default=None), max(filter(None, repairs), default=None)
    return None if rate is None and repair is None else FailureData(None, None, rate, repair)


def _lying_in(link: Link, trenches: Sequence[Group]) -> Link:
    length = link.length_km or 0.0
    shared = min(sum(trench.get("length_km") for trench in trenches), length)
    failure = link.failure
    if failure and (rate := _rate_per_km(link)):
        failure = replace(failure, failures_per_hour=rate * (length - shared))
    groups = (*link.groups, *(trench.id for trench in trenches))
    return replace(link, failure=failure, groups=groups, extra=(*link.extra, ("shared_km", shared)))
