"""Links that are listed once in each direction. As parallel links they overstate availability."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from netnines.model.columns import END_COLUMNS, OTHER_END, STATED_COLUMNS
from netnines.model.errors import InputError, counted
from netnines.model.network import Link
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.stated import EachWay
from netnines.model.text import fix

PAIRS_THAT_MAKE_A_HABIT = 3


def merge_twins(
    links: Sequence[Link], file: str | None, expected: bool = False
) -> tuple[Sequence[Link], list[Remark]]:
    """One link for each two, if most have a mirror image, as may be ``expected``; the remarks."""
    # A mirror image has the opposite difference of its ends' hashes. Most files have none.
    ways = [hash(link.source) - hash(link.target) for link in links]
    if {way for way in ways if way >= 0}.isdisjoint([-way for way in ways if way <= 0]):
        return links, []
    kept, said = _merged(links, file, expected)
    existing = [link for link in links if not link.candidate]
    if len(kept) == len(links) and 0 < len(existing) < len(links):
        # Candidates that are listed once must not double the links that exist.
        alone, said_alone = _merged(existing, file, expected)
        if len(alone) < len(existing):
            staying = {link.id: link for link in alone}
            return [
                staying.get(e.id, e) for e in links if e.candidate or e.id in staying
            ], said_alone
    return kept, said


def twin_arc(links: Sequence[Link], arc: Link) -> Link | None:
    """The way back that would make one link with an arc. Parallel arcs pair off in order."""
    data = link_data(arc)
    out, back = (
        [e for e in links if (e.source, e.target) == ends and e.directed and link_data(e) == data]
        for ends in ((arc.source, arc.target), (arc.target, arc.source))
    )
    return dict(zip((each.id for each in out), back, strict=False)).get(arc.id)


def _merged(
    links: Sequence[Link], file: str | None, expected: bool
) -> tuple[Sequence[Link], list[Remark]]:
    listed = Counter(
        (link.source, link.target, (link.candidate, link.get("status")))
        for link in links
        if not link.directed
    )
    mirrored = [ends for ends in listed if (ends[1], ends[0], ends[2]) in listed]
    if not mirrored:
        return links, []
    kept, unmatched = _pair_off(links)
    pairs, keep = len(links) - len(kept), fix(keep_twins=True)
    is_habit = len(mirrored) >= 2 * PAIRS_THAT_MAKE_A_HABIT
    read = f"in each direction, so {2 * pairs:,} were read as {counted(pairs, 'link')}"
    if not unmatched:
        said = f"Every link is listed once {read} ("
        remark = assumption if is_habit or expected else warning
        return kept, [remark("twins-merged", said + keep + " keeps both).", file)]
    if is_habit and all(
        n == listed[target, source, s] for (source, target, s), n in listed.items()
    ):
        raise InputError(
            f"every link is listed once in each direction, but the two between "
            f"{unmatched.source} and {unmatched.target} have different data",
            "List each link once, mark them as directed, or give "
            + keep
            + " if they are separate links",
            file,
            unmatched.line,
            code="twins-differ",
        )
    if pairs and (expected or (pairs > 1 and 2 * pairs > len(kept))):
        said = (
            f"Some links are listed once {read}; others, as between {unmatched.source} and "
            f"{unmatched.target}, are not. List each link once, or give "
        )
        return kept, [
            warning("some-twins-merged", said + keep + " to keep both.", file, unmatched.line)
        ]
    source, target, _ = mirrored[0]
    said = (
        f"Links listed in both directions between {counted(len(mirrored) // 2, 'pair')} of nodes, "
        f"such as {source} and {target}, were kept as parallel links that fail independently. "
        "Delete one of each two if they are one link; if not, give "
    )
    return links, [warning("twins-kept", said + keep + ".", file)]


def _pair_off(links: Sequence[Link]) -> tuple[list[Link], Link | None]:
    """The first of each two mirror images, and a link that has none."""
    kept: list[Link] = []
    waiting: dict[object, list[int]] = {}
    for link in links:
        data = link_data(link)
        if link.directed:
            kept.append(link)
        elif twins := waiting.get((link.target, link.source, data)):
            alike = (at for at in reversed(twins) if kept[at].extra == link.extra)
            twins.remove(at := next(alike, twins[0]))
            kept[at] = with_way_back(kept[at], link)
        else:
            waiting.setdefault((link.source, link.target, data), []).append(len(kept))
            kept.append(link)
    return kept, next((kept[places[0]] for places in waiting.values() if places), None)


def with_way_back(link: Link, back: Link) -> Link:
    """One link may have another capacity or metric in each direction, and devices in both."""
    if not back.extra:
        return link
    extra = dict(back.extra + link.extra)
    for name in END_COLUMNS:
        if ends := {link.get(name), OTHER_END.get(back.get(name))} - {None}:
            extra[name] = ends.pop() if len(ends) == 1 else "both"
    for name, value in back.extra:
        if name in STATED_COLUMNS and value != extra[name]:
            extra[name] = EachWay.of(link.source, extra[name], link.target, value)
    return replace(link, extra=tuple(extra.items()))


def link_data(link: Link) -> object:
    extra = link.extra and tuple(
        (name, frozenset(value) if name == "spans" else value)  # the way back lists them in reverse
        for name, value in link.extra
        if name not in STATED_COLUMNS and name not in END_COLUMNS
    )
    # A route's pieces, summed from its other end, differ in their last digits.
    km = link.length_km and f"{link.length_km:.9g}"
    return (link.failure, km, frozenset(link.groups), link.candidate, extra)
