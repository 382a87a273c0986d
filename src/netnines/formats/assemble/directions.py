"""Planning tools keep a two-way link as two one-way ones, whose data may differ."""

from collections.abc import Callable, Hashable, Sequence
from typing import Protocol, TypeVar

from netnines.formats.assemble.build import Draft
from netnines.formats.assemble.graph import Graph, draft_of
from netnines.formats.tabular.settings import Settings
from netnines.model.errors import counted, some
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import fix

UNLIKE_LENGTHS = 1.1


class _OneWay(Protocol):
    source: str
    target: str
    km: float


OneWay = TypeVar("OneWay", bound=_OneWay)


def paired(
    links: Sequence[OneWay], *likenesses: Callable[[OneWay], Hashable]
) -> list[tuple[OneWay, ...]]:
    """Each link with its way back, if it has one, in the order of the file.

    Links that agree in an earlier likeness pair off first; the last ones go by order of length.
    """
    back: dict[int, int] = {}
    left = sorted(range(len(links)), key=lambda at: -links[at].km)
    last: list[Callable[[OneWay], Hashable]] = [lambda link: link.km, lambda link: None]
    for likeness in (*likenesses, *last):
        waiting: dict[Hashable, list[int]] = {}
        for at in left:
            link, like = links[at], likeness(links[at])
            if mirrors := waiting.get((link.target, link.source, like)):
                back[at] = mirrors.pop(0)
                back[back[at]] = at
            else:
                waiting.setdefault((link.source, link.target, like), []).append(at)
        left = [at for at in left if at not in back]
    return [
        (link, links[back[at]]) if at in back else (link,)
        for at, link in enumerate(links)
        if at <= back.get(at, at)
    ]


def pairing_remarks(pairs: Sequence[tuple[OneWay, ...]], file: str | None) -> list[Remark]:
    both = [pair for pair in pairs if len(pair) > 1]
    remarks = []
    if both:
        said = f"{2 * len(both):,} one-way links were read as {counted(len(both), 'two-way link')}"
        said += ", each of which fails in both directions at once."
        remarks.append(assumption("directions-paired", said, file))
    if unlike := [
        f"{out.source}-{out.target}"
        for out, back in both
        if max(out.km, back.km) > UNLIKE_LENGTHS * min(out.km, back.km)
    ]:
        remarks.append(unlike_lengths(unlike, file))
    if alone := [f"{pair[0].source} to {pair[0].target}" for pair in pairs if len(pair) == 1]:
        said = f"There is no way back for {counted(len(alone), 'one-way link')}: {some(alone, 3)}."
        remedy = " Add each, or give " + fix(undirected=True) + "."
        remarks.append(warning("no-way-back", said + remedy, file))
    return remarks


def unlike_lengths(links: Sequence[str], file: str | None) -> Remark:
    said = f"The two directions differ in length on {some(links, 3)}, and the longer was taken. If "
    said += "they run in different cables, either cut takes the link down: give both the sum."
    return warning("directions-differ-in-length", said, file)


def draft_of_pairs(graph: Graph, settings: Settings) -> Draft:
    """The links are paired already, so none of them is another's twin."""
    draft = draft_of(graph, settings)
    draft.keys = [str(row) for row in range(len(draft.links))]
    return draft
