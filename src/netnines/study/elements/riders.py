"""Links that ride spans. In a network of one layer, the spans are among its groups."""

from collections.abc import Iterable, Sequence, Set
from dataclasses import replace

from netnines.formats.tabular.cells import is_blank
from netnines.model.columns import RATE_COLUMNS
from netnines.model.errors import counted, some
from netnines.model.failure import FailureData
from netnines.model.network import Link, Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import aside, option
from netnines.study.elements.failure_data import says_how_often

NEVER_FAILS = FailureData(1.0, 0.0)


def spans_of(link: Link) -> tuple[str, ...]:
    """'none' and 'n/a' name no span."""
    spans: tuple[str, ...] = (link.get("spans") or ()) if link.extra else ()
    return () if len(spans) == 1 and is_blank(spans[0]) and spans[0] not in link.groups else spans


def rides(link: Link) -> bool:
    """Whether its spans fail in place of its own length."""
    return bool(link.groups and (spans := spans_of(link)) and set(spans) <= set(link.groups))


def not_riding(links: Sequence[Link], positions: Iterable[int]) -> list[int]:
    return [at for at in positions if not (links[at].groups and rides(links[at]))]


def riding(link: Link, spans: Iterable[str], risks: Iterable[str] = ()) -> Link:
    """The link on these spans, with further risks, and without failures of its own per km."""
    spans, failure = tuple(dict.fromkeys(spans)), link.failure
    if spans and failure and any(name in RATE_COLUMNS for name, _ in link.per_km):
        failure = FailureData(mttr_hours=failure.mttr_hours)
    extra = [pair for pair in link.extra if pair[0] != "spans"]
    if spans:
        extra.append(("spans", spans))
    groups = tuple(dict.fromkeys([*link.groups, *spans, *risks]))
    return replace(link, failure=failure, groups=groups, extra=tuple(extra))


def off_spans(link: Link, gone: Set[str]) -> Link:
    """The link without these of its spans. Its own length still does not count."""
    if not rides(link) or gone.isdisjoint(link.groups):
        return link
    left = [span for span in spans_of(link) if span not in gone]
    failure = link.failure if left or says_how_often(link.failure) else NEVER_FAILS
    return replace(riding(link, left), failure=failure)


def _warnings_of_links_on_no_span(network: Network) -> list[Remark]:
    """A graph or a file that was made from two layers has only the spans in use, as groups."""
    alone = [e.id for e in network.links if not spans_of(e) and e.failure != NEVER_FAILS]
    if not alone:
        return []
    said = (
        f"The other links ride spans, but none are given for {some(alone, 3)}, so no cut of a span "
        "takes them down. List theirs in the column spans, or give the layer below with "
    )
    return [warning("links-on-no-span", said + option("over") + ".", network.file)]


def on_own_groups(network: Network, remarks: list[Remark]) -> Network:
    """With no layer below, the column of spans may name groups."""
    spanned = [link for link in network.links if link.extra and spans_of(link)]
    if any(map(rides, spanned)):
        remarks += _warnings_of_links_on_no_span(network)
    loose = [link for link in spanned if not rides(link)]
    if not loose:
        return network
    groups = {group.id for group in network.groups}
    if unknown := [link for link in loose if not groups.issuperset(spans_of(link))]:
        unread = f"The spans of {counted(len(unknown), 'link')} are not counted"
        where = network.file, unknown[0].line
        if all(len(spans := spans_of(link)) == 1 and spans[0].isdigit() for link in unknown):
            said = f"{unread}: they look like numbers of spans, not ids" + aside("over")
            remarks.append(assumption("spans-look-like-counts", said, *where))
        else:
            span = next(name for name in spans_of(unknown[0]) if name not in groups)
            unread += f", as nothing says what {span!r} is, so links that share one seem "
            said = f"{unread}independent. Give the layer below with " + option("over") + "."
            remarks.append(warning("unknown-spans", said, *where))
    known = {link.id for link in loose} - {link.id for link in unknown}
    links = [riding(each, spans_of(each)) if each.id in known else each for each in network.links]
    return replace(network, links=tuple(links))
